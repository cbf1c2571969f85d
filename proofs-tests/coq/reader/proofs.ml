(* The evidence in a certificate. A mistake here cannot get a false bound on the optimum accepted. But
   the learner is built from the assignment and the menu, and a guarantee is about that learner. *)

open Checker
open Json
open Number

(* What the reader must know of the file to read its evidence. *)
type shape = { version : int; types : int; columns : int }

let sparse : t -> int sparse =
  list (function
    | `List [ i; w ] -> (index i, weight w)
    | _ -> reject "an index and a weight are expected")

let pairs : t -> (int * int) sparse =
  list (function
    | `List [ i; j; w ] -> ((index i, index j), weight w)
    | _ -> reject "two indices and a weight are expected")

let triples : t -> (int * (int * int)) sparse =
  list (function
    | `List [ i; j; l; w ] -> ((index i, (index j, index l)), weight w)
    | _ -> reject "three indices and a weight are expected")

(* [node] reads one node, and is given the way to read each of its subtrees. *)
let preorder (node : (unit -> 'tree) -> t -> 'tree) (value : t) : 'tree =
  let waiting = ref (list Fun.id value) in
  let rec subtree () =
    match !waiting with
    | [] -> reject "the tree is not finished"
    | next :: later ->
        waiting := later;
        node subtree next
  in
  let tree = subtree () in
  if !waiting <> [] then reject "there are nodes after the tree";
  tree

let answer (value : t) : answer =
  let given = fields [ "mix"; "multipliers" ] value in
  {
    answer_mix = required given "mix" sparse;
    answer_multipliers = Option.fold (List.assoc_opt "multipliers" given) ~none:[] ~some:pairs;
  }

(* The answers are listed in the order in which [every_multiset] meets their multisets. *)
let cell (vertices : int) (degree : int) (listed : t) : cover =
  let waiting = ref (list answer listed) in
  let answers = Hashtbl.create 16 in
  let take multiset =
    match !waiting with
    | [] -> false
    | next :: later ->
        waiting := later;
        Hashtbl.add answers multiset next;
        true
  in
  if not (every_multiset degree vertices take && !waiting = []) then
    reject "a cell needs one answer for each multiset";
  Cell (degree, Hashtbl.find answers)

let cover (version : int) (vertices : int) : t -> cover =
  preorder (fun subtree -> function
    | `Assoc [ ("split", `List [ p; q ]) ] ->
        let first = subtree () in
        Split (index p, index q, first, subtree ())
    | `Assoc [ ("cell", answers) ] -> cell vertices 1 answers
    | `Assoc [ ("polynomial-cell", leaf) ] ->
        if version < 4 then reject "`polynomial-cell` needs version 4";
        let given = fields [ "degree"; "answers" ] leaf in
        required given "answers" (cell vertices (required given "degree" index))
    | _ -> reject "a split or a cell is expected")

let piece_proof (shape : shape) : t -> piece_proof = function
  | `Assoc [ ("constant", only) ] -> Constant (answer only)
  | `Assoc [ ("opponent-cover", nodes) ] -> OpponentCover (cover shape.version shape.columns nodes)
  | `Assoc [ ("type-cover", nodes) ] -> TypeCover (cover shape.version shape.types nodes)
  | _ -> reject "a constant or a cover is expected"

let piece (shape : shape) (value : t) : piece =
  let given = fields [ "actions"; "scales"; "proof" ] value in
  {
    actions = required given "actions" (list index);
    scales = required given "scales" (list weight);
    proof = required given "proof" (piece_proof shape);
  }

let dropped_action (value : t) : dropped_action =
  let given = fields [ "action"; "mix" ] value in
  { action = required given "action" index; better_mix = required given "mix" sparse }

let ceiling (value : t) : ceiling =
  let given = fields [ "type"; "scale"; "multipliers"; "swap_multipliers" ] value in
  {
    owner = required given "type" index;
    scale = required given "scale" weight;
    ceiling_multipliers = required given "multipliers" sparse;
    swap_multipliers = Option.value (optional given "swap_multipliers" pairs) ~default:[];
  }

let menu (shape : shape) (value : t) : menu_proof =
  let given = fields [ "caps"; "ceilings"; "dropped"; "pieces" ] value in
  {
    caps = required given "caps" (list number);
    ceilings = required given "ceilings" (list ceiling);
    dropped = required given "dropped" (list dropped_action);
    pieces = required given "pieces" (list (piece shape));
  }

let assignment (value : t) : profiles =
  let given = fields [ "denominator"; "profiles" ] value in
  {
    denominator = required given "denominator" weight;
    numerators = required given "profiles" (list pairs);
  }

let cut (value : t) : cut * q =
  let given = fields [ "multiplier"; "piece"; "h"; "y"; "interior" ] value in
  ( {
      cut_piece = required given "piece" index;
      cut_h = required given "h" sparse;
      cut_y = required given "y" sparse;
      interior = optional given "interior" sparse;
    },
    required given "multiplier" weight )

(* There is an entry for each type, whose multipliers are over a denominator of its own. *)
let swap_regrets (types : int) (value : t) : (int * (int * int)) sparse =
  let of_type owner entry =
    let given = fields [ "denominator"; "multipliers" ] entry in
    let denominator = required given "denominator" weight in
    if not (less zero denominator) then reject "a denominator is 0";
    let multipliers = divided (required given "multipliers" pairs) denominator in
    List.map (fun (swap, multiplier) -> ((owner, swap), multiplier)) multipliers
  in
  let entries = list Fun.id value in
  if List.length entries <> types then reject "`swap_regrets` needs an entry for each type";
  List.concat (List.mapi of_type entries)

let bound (types : int) (value : t) : bound =
  let given = fields [ "weightings"; "incentives"; "regrets"; "swap_regrets"; "cuts" ] value in
  {
    shares = required given "weightings" sparse;
    incentives = required given "incentives" pairs;
    regrets = required given "regrets" pairs;
    swap_regrets = Option.value (optional given "swap_regrets" (swap_regrets types)) ~default:[];
    cuts = required given "cuts" (list cut);
  }

let search : t -> search =
  preorder (fun subtree -> function
    | `Assoc [ ("split", `List [ p; q ]) ] ->
        let first = subtree () in
        Halve (index p, index q, first, subtree ())
    | `Assoc [ ("response", `List [ i; j ]) ] ->
        let first = subtree () in
        Response (index i, index j, first, subtree ())
    | `Assoc [ ("leaf", leaf) ] ->
        let given = fields [ "weightings"; "multipliers" ] leaf in
        Leaf (required given "weightings" sparse, required given "multipliers" triples)
    | _ -> reject "a split, a response or a leaf is expected")

(* Each of these takes the file's own fields. *)

let of_menu (shape : shape) (file : fields) : evidence =
  OfMenu
    ( required file "assignment" assignment,
      required file "menu" (menu shape),
      required file "bound" (bound shape.types) )

let of_mix (file : fields) : evidence =
  let given = required file "commitment" (fields [ "mix"; "responses" ]) in
  OfMix
    ( required given "mix" sparse,
      required given "responses" (list index),
      required file "search" search )

let of_validity (shape : shape) (file : fields) : evidence =
  OfValidity (required file "menu" (menu shape))

let of_invalidity (file : fields) : evidence =
  let given = required file "witness" (fields [ "h"; "y" ]) in
  OfInvalidity (required given "h" sparse, required given "y" sparse)
