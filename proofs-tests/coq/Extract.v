(** Writes the checking function and the protocol as OCaml. [nat] becomes [int], and [Z] becomes zarith's integers. *)

Require Import ZArith Extraction ExtrOcamlBasic ExtrOcamlNatInt ExtrOcamlZBigInt.
From Menusmith Require Import Checker.Check Protocol.Machine.

(** The standard library does not map this one, and its own is quadratic in allocations. *)
Extract Constant Z.gcd => "Big_int_Z.gcd_big_int".

Extraction "build/checker.ml" check.
Extraction "build/machine.ml" opening own_row following_column observe.
