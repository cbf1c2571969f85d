(* verified-schedule < PLAY.json

   Runs the extracted protocol, for the tests. The play is an object with `columns`, the `profiles` as
   a certificate has them, the profile that is `wanted`, and the `replies`, with null for a mixed one.
   For each round it prints the learner's row and the column that follows, or "broken". *)

open Machine
open Yojson.Safe.Util

let weighted_cells (profile : Yojson.Safe.t) : weighted_cells =
  let cells = Array.of_list (to_list profile) in
  {
    size = Array.length cells;
    row = (fun cell -> to_int (index 0 cells.(cell)));
    column = (fun cell -> to_int (index 1 cells.(cell)));
    weight = (fun cell -> Big_int_Z.big_int_of_string (to_string (index 2 cells.(cell))));
  }

let () =
  let play = Yojson.Safe.from_channel stdin in
  let columns = to_int (member "columns" play) in
  let wanted = to_int (member "wanted" play) in
  let listed = Array.of_list (convert_each weighted_cells (member "profiles" play)) in
  let types = Array.length listed in
  let profiles = Array.get listed in

  let round (now : phase) (reply : Yojson.Safe.t) : phase =
    (match own_row profiles now with
    | Some own -> Printf.printf "%d %d\n" own (following_column columns profiles wanted now)
    | None -> print_endline "broken");
    observe columns types profiles now (to_int_option reply)
  in
  ignore (List.fold_left round (opening columns types profiles) (to_list (member "replies" play)))
