(** Writes the checking functions and the protocol as OCaml. [nat] becomes [int], and [Z] becomes zarith's integers. *)

Require Import ZArith Extraction ExtrOcamlBasic ExtrOcamlNatInt ExtrOcamlZBigInt.
From Menusmith Require Import Protocol.Machine Checker.Check Checker.Learner Checker.Guarantee.

(** The standard library does not map this one, and its own is quadratic in allocations. *)
Extract Constant Z.gcd => "Big_int_Z.gcd_big_int".

Extraction "build/checker.ml" check check_guarantee
  on_offer signalled opening own_row following_column observe most_regret most_earned.
