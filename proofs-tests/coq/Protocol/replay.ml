(* verified-schedule CERTIFICATE PLAY.json

   Runs the extracted protocol of a certificate's learner, for the tests. The play is an object with
   the type that is `wanted`, the `replies`, with null for a mixed one, and a `horizon`. For each round
   it prints the learner's row and the column that follows, or "broken". Its last line has the bounds
   at the horizon: on regret, on swap regret, on each type, and under spite on the learner. *)

open Checker

let replay (game : game) (assigned : profiles) (wanted : int) (replies : int option list) : unit =
  let offer = on_offer game assigned in
  let round (now : phase) (reply : int option) : phase =
    (match own_row offer now with
    | Some own ->
        Printf.printf "%d %d\n" own (following_column game.columns offer (signalled game wanted) now)
    | None -> print_endline "broken");
    observe game.columns (choices game) offer now reply
  in
  ignore (List.fold_left round (opening game.columns (choices game) offer) replies)

let print_bounds (game : game) (spite : q option) (printed : bounds) (rounds : Number.Integer.t) : unit =
  let horizon = Some rounds in
  let regrets = List.filter_map (most_regret printed horizon) [ printed.regret; printed.swap_regret ] in
  let most = List.init game.types (most_earned game spite printed horizon) in
  let least given = List.init game.types (least_earned game spite printed horizon given Number.zero) in
  let all = regrets @ most @ Option.fold spite ~none:[] ~some:least in
  print_endline (String.concat " " (List.map Number.show all))

let () =
  let { Certificate.game; claims; evidence; _ } = Certificate.read (Json.read_file Sys.argv.(1)) in
  let game = Game.for_checker game in
  let play = Json.fields [ "wanted"; "replies"; "horizon" ] (Json.read_file Sys.argv.(2)) in
  let reply = function `Null -> None | column -> Some (Number.index column) in

  (match evidence with
  | OfMenu (assigned, _, _) ->
      replay game assigned
        (Json.required play "wanted" Number.index)
        (Json.required play "replies" (Json.list reply))
  | _ -> ());
  match (List.hd claims, bounds_of game (List.hd claims) evidence) with
  | (BestMenu (_, _, spite, _, _, _) | BestMix (_, spite, _, _)), Some printed ->
      print_bounds game spite printed (Json.required play "horizon" Number.rounds)
  | _ -> failwith "a verdict describes no learner"
