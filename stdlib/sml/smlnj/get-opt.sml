(* Command-line options in the manner of GNU's getopt. *)

signature GET_OPT =
sig
  (* What becomes of an argument that is not an option: it ends the options, is set aside, or is
     made into one. *)
  datatype 'a arg_order = RequireOrder | Permute | ReturnInOrder of string -> 'a

  (* The string names the option's argument in messages. *)
  datatype 'a arg_descr =
    NoArg of unit -> 'a
  | ReqArg of (string -> 'a) * string
  | OptArg of (string option -> 'a) * string

  type 'a opt_descr = {short : string, long : string list, desc : 'a arg_descr, help : string}

  val usageInfo : {header : string, options : 'a opt_descr list} -> string

  (* Gives the options, and the other arguments. A long name may be cut short while it is the only
     one that fits. A mistake is told to `errFn`, and its argument is put with the others. *)
  val getOpt :
    {argOrder : 'a arg_order, options : 'a opt_descr list, errFn : string -> unit}
    -> string list -> 'a list * string list
end

structure GetOpt :> GET_OPT =
struct
  datatype 'a arg_order = RequireOrder | Permute | ReturnInOrder of string -> 'a

  datatype 'a arg_descr =
    NoArg of unit -> 'a
  | ReqArg of (string -> 'a) * string
  | OptArg of (string option -> 'a) * string

  type 'a opt_descr = {short : string, long : string list, desc : 'a arg_descr, help : string}

  fun usageRow ({short, long, desc, help} : 'a opt_descr) =
    let
      val (afterShort, afterLong) =
        case desc of
          NoArg _ => ("", "")
        | ReqArg (_, name) => (" " ^ name, "=" ^ name)
        | OptArg (_, name) => ("[" ^ name ^ "]", "[=" ^ name ^ "]")
    in
      {short = String.concatWith ", " (map (fn c => "-" ^ str c ^ afterShort) (explode short)),
       long = String.concatWith ", " (map (fn name => "--" ^ name ^ afterLong) long),
       help = help}
    end

  fun usageInfo {header, options} =
    let
      val rows = map usageRow options
      fun widest column = foldl Int.max 0 (map (size o column) rows)
      val (shortWidth, longWidth) = (widest #short, widest #long)
      fun margin (short, long) =
        concat ["  ", StringCvt.padRight #" " shortWidth short,
                "  ", StringCvt.padRight #" " longWidth long, "  "]
      fun lines {short, long, help} =
        margin (short, long)
        ^ String.concatWith ("\n" ^ margin ("", "")) (String.fields (fn c => c = #"\n") help)
        ^ "\n"
    in
      concat (header :: "\n" :: map lines rows)
    end

  (* What the first argument is. The list is of the arguments that are still to be read. *)
  datatype 'a reading = Flag of 'a * string list | Mistake of string | Operand

  fun mistake (flag, complaint) = Mistake (concat ["option `", flag, "' ", complaint])

  (* `attached` is the option's argument, if one was written in the same word. *)
  fun apply (flag, desc, attached, later) =
    case (desc, attached, later) of
      (NoArg f, NONE, _) => Flag (f (), later)
    | (NoArg _, SOME _, _) => mistake (flag, "does not allow an argument")
    | (ReqArg (f, _), SOME value, _) => Flag (f value, later)
    | (ReqArg (f, _), NONE, value :: rest) => Flag (f value, rest)
    | (ReqArg (_, name), NONE, []) => mistake (flag, "requires an argument " ^ name)
    | (OptArg (f, _), _, _) => Flag (f attached, later)

  fun withOnly (flag, candidates : 'a opt_descr list) read =
    case candidates of
      [{desc, ...}] => read desc
    | [] => Mistake (concat ["unrecognized option `", flag, "'"])
    | _ =>
        mistake (flag, usageInfo {header = "is ambiguous; could be one of:", options = candidates})

  fun readLong (options : 'a opt_descr list, word, later) =
    let
      val (name, rest) = Substring.splitl (fn c => c <> #"=") (Substring.extract (word, 2, NONE))
      val name = Substring.string name
      val attached = Option.map (Substring.string o #2) (Substring.getc rest)
      fun having fits = List.filter (List.exists fits o #long) options
      val candidates =
        case having (fn long => long = name) of
          [] => having (String.isPrefix name)
        | exact => exact
      val flag = "--" ^ name
    in
      withOnly (flag, candidates) (fn desc => apply (flag, desc, attached, later))
    end

  fun readShort (options : 'a opt_descr list, word, later) =
    let
      val (flag, rest) = (substring (word, 0, 2), String.extract (word, 2, NONE))
      fun fits ({short, ...} : 'a opt_descr) = Char.contains short (String.sub (word, 1))
      fun read desc =
        case (desc, rest) of
          (_, "") => apply (flag, desc, NONE, later)
        | (NoArg _, _) => apply (flag, desc, NONE, "-" ^ rest :: later)
        | _ => apply (flag, desc, SOME rest, later)
    in
      withOnly (flag, List.filter fits options) read
    end

  fun read (options, word, later) =
    if String.isPrefix "--" word then readLong (options, word, later)
    else if String.isPrefix "-" word andalso size word > 1 then readShort (options, word, later)
    else Operand

  fun getOpt {argOrder, options, errFn} arguments =
    let
      fun finish (found, operands, later) =
        case argOrder of
          ReturnInOrder wrap => (List.revAppend (found, map wrap later), rev operands)
        | _ => (rev found, List.revAppend (operands, later))

      fun loop (found, operands, []) = finish (found, operands, [])
        | loop (found, operands, "--" :: later) = finish (found, operands, later)
        | loop (found, operands, word :: later) =
            case read (options, word, later) of
              Flag (value, rest) => loop (value :: found, operands, rest)
            | Mistake message => (errFn message : unit; loop (found, word :: operands, later))
            | Operand =>
                case argOrder of
                  RequireOrder => finish (found, operands, word :: later)
                | Permute => loop (found, word :: operands, later)
                | ReturnInOrder wrap => loop (wrap word :: found, operands, later)
    in
      loop ([], [], arguments)
    end
end
