(* verified-check CERTIFICATE [GAME.json] *)

open Checker

let row (name : string) (value : string) : unit = Printf.printf "  %-10s %s\n" name value
let numbers (values : q list) : string = String.concat ", " (List.map Number.show values)

let print_enclosure (game : game) (goal : objective) (spite : q option) (lower : q) (upper : q) :
    unit =
  (match goal with
  | Expected ->
      row "objective" "expected";
      row "prior" (numbers (List.init game.types game.prior))
  | Maximin -> row "objective" "maximin"
  | Priors priors ->
      row "objective" "priors";
      List.iter (fun prior -> row "prior" (numbers prior)) priors);
  Option.iter (fun spite -> row "spite" (Number.show spite)) spite;
  row "lower" (Number.show lower);
  row "upper" (Number.show upper)

let print_assumption : q option -> unit = function
  | None -> print_endline "The bounds assume that each type breaks ties in the learner's favour."
  | Some _ ->
      print_endline
        "`lower` holds however ties are broken. `upper` bounds only the game with spiteful types."

let print_claim (game : game) : claim -> unit = function
  | BestMenu (among, goal, spite, lower, upper, playable) ->
      row "class" (fst (List.find (fun (_, other) -> other = among) Certificate.classes));
      print_enclosure game goal spite lower upper;
      row "playable" (string_of_bool playable);
      print_assumption spite
  | BestMix (goal, spite, lower, upper) ->
      row "class" "fixed";
      print_enclosure game goal spite lower upper;
      row "playable" "true";
      print_assumption spite
  | ValidWithin (caps, slack) ->
      row "verdict" "valid, once each cap is raised by the slack";
      row "caps" (numbers caps);
      row "slack" (Number.show slack)
  | Invalid caps ->
      row "verdict" "invalid";
      row "caps" (numbers caps)

let print_guarantee ({ horizon; opponent_slack; guaranteed } : guarantee) : unit =
  Option.iter (fun rounds -> row "horizon" (Big_int_Z.string_of_big_int rounds)) horizon;
  row "slack" (Number.show opponent_slack);
  row "guaranteed" (Number.show guaranteed);
  print_endline
    "`guaranteed` is earned from types that come within the slack of following, by any learner of \
     this certificate whose moves stay within the tolerance."

let verify (path : string) (game_path : string option) : unit =
  let { Certificate.game; claims; evidence; guarantee } = Certificate.read (Json.read_file path) in
  let expect_same given =
    if Game.read (Json.read_file given) <> game then Json.reject "it is for another game"
  in
  Option.iter expect_same game_path;

  let game = Game.for_checker game in
  match List.find_opt (fun claim -> check game claim evidence) claims with
  | None -> Json.reject "a rule is broken; `menusmith check` says which"
  | Some claim ->
      if not (Option.fold guarantee ~none:true ~some:(check_guarantee game claim evidence)) then
        Json.reject "the rule `guaranteed` is broken";
      let whose = if game_path = None then "the game in the certificate" else "the given game" in
      Printf.printf "Accepted for %s: m = %d, n = %d, k = %d.\n" whose game.rows game.columns
        game.types;
      print_claim game claim;
      Option.iter print_guarantee guarantee

let fail (message : string) : unit =
  prerr_endline message;
  exit 1

let () =
  try
    match Sys.argv with
    | [| _; path |] -> verify path None
    | [| _; path; game_path |] -> verify path (Some game_path)
    | _ -> fail "usage: verified-check CERTIFICATE [GAME.json]"
  with
  | Json.Rejected cause -> fail ("Rejected: " ^ cause)
  | Invalid_argument _ -> fail "Rejected: an index is out of range"
  | Sys_error cause -> fail ("error: " ^ String.escaped cause)
  | Stack_overflow | Out_of_memory -> fail "error: it is too large or too deeply nested to check"
