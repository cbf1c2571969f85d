(* Strict JSON. Yojson parses it, once this has ruled out Yojson's extensions. *)

type t = Yojson.Raw.t

exception Rejected of string

let reject format = Printf.ksprintf (fun cause -> raise (Rejected cause)) format

(* Outside its strings, a certificate has only punctuation, numbers and [null]. That leaves no way
   to write a comment, a NaN, or a known key without its quotes. *)
let expect_strict (text : string) : unit =
  let rec outside at =
    if at < String.length text then
      match text.[at] with
      | '"' -> inside (at + 1)
      | '0' .. '9' | '+' | '-' | '.' | 'e' | 'E' | 'n' | 'u' | 'l' -> outside (at + 1)
      | '{' | '}' | '[' | ']' | ':' | ',' | ' ' | '\t' | '\r' | '\n' -> outside (at + 1)
      | _ -> reject "byte %d has no place in a certificate or a game" at
  and inside at =
    if at < String.length text then
      match text.[at] with
      | '"' -> outside (at + 1)
      | '\\' -> inside (at + 2)
      | '\000' .. '\031' -> reject "byte %d is a control character" at
      | _ -> inside (at + 1)
  in
  outside 0

let byte_order_mark = "\xEF\xBB\xBF"

let rec parse (text : string) : t =
  if String.starts_with ~prefix:byte_order_mark text then
    let length = String.length byte_order_mark in
    parse (String.sub text length (String.length text - length))
  else (
    expect_strict text;
    try Yojson.Raw.from_string text
    with Yojson.Json_error cause -> reject "it is not JSON: %S" cause)

let read_file (path : string) : t =
  let channel = open_in_bin path in
  let text = Buffer.create 4096 in
  (* A pipe has no length to ask for. *)
  (try
     while true do
       Buffer.add_channel text channel 65536
     done
   with End_of_file -> close_in channel);
  parse (Buffer.contents text)

(* In UTF-8, half of a surrogate pair would be ED followed by A0 or more. *)
let has_half_a_pair (text : string) : bool =
  let is_at place = text.[place] = '\xED' && text.[place + 1] >= '\xA0' in
  let rec from place = place + 1 < String.length text && (is_at place || from (place + 1)) in
  from 0

let text : t -> string = function
  | `Stringlit quoted when not (String.contains quoted '\\') ->
      String.sub quoted 1 (String.length quoted - 2)
  | `Stringlit quoted -> (
      match Yojson.Safe.from_string quoted with
      | `String read when not (has_half_a_pair read) -> read
      | _ | (exception Yojson.Json_error _) -> reject "a string has a bad escape")
  | _ -> reject "a string is expected"

let list (item : t -> 'a) : t -> 'a list = function
  | `List items -> List.rev (List.rev_map item items)
  | _ -> reject "an array is expected"

type fields = (string * t) list

(* An object with no keys but these, and none twice. *)
let fields (keys : string list) : t -> fields = function
  | `Assoc given ->
      let expect_new seen (key, _) =
        if List.mem key seen || not (List.mem key keys) then
          reject "the key %S is unknown or repeated" key;
        key :: seen
      in
      ignore (List.fold_left expect_new [] given);
      given
  | _ -> reject "an object is expected"

let optional (given : fields) (key : string) (read : t -> 'a) : 'a option =
  match List.assoc_opt key given with
  | None | Some `Null -> None
  | Some value -> (
      try Some (read value) with Rejected cause -> reject "%s: %s" key cause)

let required (given : fields) (key : string) (read : t -> 'a) : 'a =
  match optional given key read with
  | Some value -> value
  | None -> reject "`%s` is missing" key
