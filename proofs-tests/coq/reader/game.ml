(* A game file, or the game in a certificate. Two are the same game if they are equal values. *)

open Checker

type matrix = q array array
type kind = { paid : matrix; earned : matrix; chance : q }
type t = { base : matrix; kinds : kind array }

let array (item : Json.t -> 'a) (value : Json.t) : 'a array = Array.of_list (Json.list item value)
let matrix : Json.t -> matrix = array (array Number.number)
let width (read : matrix) : int = if read = [||] then 0 else Array.length read.(0)

let shaped_like (base : matrix) (read : matrix) : matrix =
  let fits row = Array.length row = width base in
  if Array.length read <> Array.length base || not (Array.for_all fits read) then
    Json.reject "a matrix is not %d by %d" (Array.length base) (width base);
  read

let expect_labels (value : Json.t) : unit =
  let players = [ "learner"; "opponent" ] in
  let given = Json.fields players value in
  List.iter (fun player -> ignore (Json.optional given player (Json.list Json.text))) players

let read (value : Json.t) : t =
  let given = Json.fields [ "title"; "actions"; "learner"; "types" ] value in
  ignore (Json.optional given "title" Json.text);
  ignore (Json.optional given "actions" expect_labels);
  let base = Json.required given "learner" matrix in
  let base = shaped_like base base in

  let kinds =
    Json.required given "types" (array (Json.fields [ "name"; "prior"; "payoff"; "learner" ]))
  in
  let has_priors = Array.exists (fun kind -> Json.optional kind "prior" ignore <> None) kinds in
  let uniform = Number.one_in (Array.length kinds) in
  let own_matrix value = shaped_like base (matrix value) in
  let read_kind kind =
    ignore (Json.optional kind "name" Json.text);
    {
      paid = Json.required kind "payoff" own_matrix;
      earned = Option.value (Json.optional kind "learner" own_matrix) ~default:base;
      chance = (if has_priors then Json.required kind "prior" Number.number else uniform);
    }
  in
  { base; kinds = Array.map read_kind kinds }

(* An index out of range raises an exception, which rejects the certificate. *)
let for_checker ({ base; kinds } : t) : game =
  {
    rows = Array.length base;
    columns = width base;
    types = Array.length kinds;
    learner = (fun a j -> base.(a).(j));
    payoff = (fun i a j -> kinds.(i).paid.(a).(j));
    reward = (fun i a j -> kinds.(i).earned.(a).(j));
    prior = (fun i -> kinds.(i).chance);
  }
