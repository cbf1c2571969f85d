(* The top level of a certificate: its game, its claim and its evidence. *)

open Checker
open Json

(* The strongest claim is first. A file does not say whether its menu is playable. *)
type t = { game : Game.t; claims : claim list; evidence : evidence; guarantee : guarantee option }

let always = [ "version"; "class"; "game"; "verdict" ]
let guarantee_keys = [ "horizon"; "opponent_slack"; "guaranteed" ]
let enclosure_keys = [ "objective"; "spite"; "lower"; "upper" ] @ guarantee_keys
let menu_keys = [ "assignment"; "menu"; "bound" ]
let mix_keys = [ "commitment"; "search" ]
let keys = always @ enclosure_keys @ menu_keys @ mix_keys @ [ "caps"; "slack"; "witness" ]

let expect_only (allowed : string list) (file : fields) : unit =
  let expect_allowed (key, value) =
    if value <> `Null && not (List.mem key (always @ allowed)) then
      reject "`%s` does not belong to this kind of claim" key
  in
  List.iter expect_allowed file

let objective : Json.t -> objective = function
  | `Assoc [ ("priors", priors) ] -> Priors (list (list Number.number) priors)
  | word -> (
      match text word with
      | "expected" -> Expected
      | "maximin" -> Maximin
      | other -> reject "%S is unknown" other)

let classes =
  [
    ("general", General);
    ("no-regret", NoRegret);
    ("algorithm-1", Algorithm1);
    ("no-swap-regret", NoSwapRegret);
  ]

let enclosure (file : fields) (shape : Proofs.shape) (name : string) : claim list * evidence =
  let version = shape.version in
  let goal = required file "objective" objective in
  let spite = optional file "spite" Number.number in
  let lower = required file "lower" Number.number in
  let upper = required file "upper" Number.number in
  if version < 2 && (spite <> None || name = "fixed") then reject "this claim needs version 2";
  if version < 3 && name = "no-swap-regret" then reject "this claim needs version 3";

  match (name, List.assoc_opt name classes) with
  | "fixed", _ ->
      expect_only (enclosure_keys @ mix_keys) file;
      ([ BestMix (goal, spite, lower, upper) ], Proofs.of_mix file)
  | _, Some among ->
      expect_only (enclosure_keys @ menu_keys) file;
      let claim playable = BestMenu (among, goal, spite, lower, upper, playable) in
      ([ claim true; claim false ], Proofs.of_menu shape file)
  | _, None -> reject "the class %S is unknown" name

let verdict (file : fields) (shape : Proofs.shape) (name : string) : claim list * evidence =
  let caps = required file "caps" (list Number.number) in
  match name with
  | "valid" ->
      expect_only [ "caps"; "menu" ] file;
      ([ ValidWithin (caps, Number.zero) ], Proofs.of_validity shape file)
  | "valid-within" ->
      expect_only [ "caps"; "slack"; "menu" ] file;
      ([ ValidWithin (caps, required file "slack" Number.number) ], Proofs.of_validity shape file)
  | "invalid" ->
      expect_only [ "caps"; "witness" ] file;
      ([ Invalid caps ], Proofs.of_invalidity file)
  | other -> reject "the verdict %S is unknown" other

let guarantee (file : fields) (version : int) : guarantee option =
  let horizon = optional file "horizon" Number.rounds in
  let slack = optional file "opponent_slack" Number.number in
  match (optional file "guaranteed" Number.number, horizon <> None || slack <> None) with
  | None, false -> None
  | None, true -> reject "`guaranteed` is missing"
  | Some _, false -> reject "`guaranteed` needs `horizon` or `opponent_slack`"
  | Some guaranteed, true ->
      if version < 4 then reject "`guaranteed` needs version 4";
      Some { horizon; opponent_slack = Option.value slack ~default:Number.zero; guaranteed }

let read (value : Json.t) : t =
  let file = fields keys value in
  let version = required file "version" Number.index in
  if version < 1 || version > 4 then reject "version %d is unknown" version;

  let game = required file "game" Game.read in
  let shape = { Proofs.version; types = Array.length game.kinds; columns = Game.width game.base } in
  let claims, evidence =
    match (optional file "verdict" text, required file "class" text) with
    | None, name -> enclosure file shape name
    | Some name, "general" -> verdict file shape name
    | Some _, _ -> reject "a verdict is about the class `general`"
  in
  { game; claims; evidence; guarantee = guarantee file version }
