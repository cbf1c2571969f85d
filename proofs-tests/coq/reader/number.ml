(* Indices, numbers and weights, by the grammar of docs/certificates.md. *)

(* The extracted code has a module [Z] of its own. *)
module Integer = Z

open Checker

(* Far past any game, and far from where an [int] would wrap round. *)
let max_index = 1_000_000_000
let max_exponent = 5_000

let is_digits (text : string) : bool =
  text <> "" && String.for_all (fun character -> '0' <= character && character <= '9') text

let index : Json.t -> int = function
  | `Intlit digits
    when is_digits digits && Integer.leq (Integer.of_string digits) (Integer.of_int max_index) ->
      int_of_string digits
  | _ -> Json.reject "an index is expected"

(* The checker's type demands that it is positive. *)
let rounds (value : Json.t) : Integer.t =
  let count =
    match value with `Intlit digits when is_digits digits -> Integer.of_string digits | _ -> Integer.zero
  in
  if Integer.sign count = 0 || Integer.numbits count > 64 then Json.reject "a number of rounds is expected";
  count

let after (place : int) (text : string) : string =
  String.sub text (place + 1) (String.length text - place - 1)

(* What is before the first [mark], and what is after it if there is one. *)
let split (mark : char) (text : string) : string * string option =
  match String.index_opt text mark with
  | None -> (text, None)
  | Some place -> (String.sub text 0 place, Some (after place text))

let signed (text : string) : Integer.t =
  let has_sign = text <> "" && (text.[0] = '+' || text.[0] = '-') in
  let digits = if has_sign then after 0 text else text in
  if not (is_digits digits) then Json.reject "a number is malformed";
  let size = Integer.of_string_base 10 digits in
  if text.[0] = '-' then Integer.neg size else size

let power_of_ten (exponent : int) : Integer.t = Integer.pow (Integer.of_int 10) (max 0 exponent)

let decimal (text : string) : q =
  let mantissa, exponent = split 'e' (String.lowercase_ascii text) in
  let exponent = Option.fold exponent ~none:Integer.zero ~some:signed in
  if Integer.gt (Integer.abs exponent) (Integer.of_int max_exponent) then
    Json.reject "an exponent is beyond %d" max_exponent;

  let whole, places = split '.' mantissa in
  let places = Option.value places ~default:"" in
  if places <> "" && not (is_digits places) then Json.reject "a number is malformed";

  (* The value is digits · 10^shift. *)
  let shift = Integer.to_int exponent - String.length places in
  { qnum = Integer.mul (signed (whole ^ places)) (power_of_ten shift); qden = power_of_ten (-shift) }

(* The denominator is positive, as the checker's type demands. *)
let as_written (value : Json.t) : q =
  let text = match value with `Intlit bare | `Floatlit bare -> bare | other -> Json.text other in
  if is_digits text then { qnum = Integer.of_string_base 10 text; qden = Integer.one }
  else
    match split '/' text with
    | above, None -> decimal above
    | above, Some below ->
        let above = decimal above in
        let below = decimal below in
        if Integer.sign below.qnum <= 0 then Json.reject "a denominator is not positive";
        { qnum = Integer.mul above.qnum below.qden; qden = Integer.mul above.qden below.qnum }

(* In lowest terms, so that equal numbers are equal values. *)
let number (value : Json.t) : q =
  let { qnum; qden } = as_written value in
  let common = Integer.gcd qnum qden in
  { qnum = Integer.divexact qnum common; qden = Integer.divexact qden common }

(* Its sign is left to the checker. *)
let weight (value : Json.t) : q =
  let read = as_written value in
  if not (Integer.equal read.qden Integer.one) then Json.reject "a weight must be written as an integer";
  read

let zero : q = { qnum = Integer.zero; qden = Integer.one }
let one_in (count : int) : q = { qnum = Integer.one; qden = Integer.of_int count }

let show ({ qnum; qden } : q) : string =
  if Integer.equal qden Integer.one then Integer.to_string qnum
  else Integer.to_string qnum ^ "/" ^ Integer.to_string qden
