(* The classes and rounding modes of IEEE 754, and reals as lists of decimal digits. *)

signature IEEE_REAL =
sig
  exception Unordered

  datatype real_order = LESS | EQUAL | GREATER | UNORDERED
  datatype float_class = NAN | INF | ZERO | NORMAL | SUBNORMAL
  datatype rounding_mode = TO_NEAREST | TO_NEGINF | TO_POSINF | TO_ZERO

  val setRoundingMode : rounding_mode -> unit
  val getRoundingMode : unit -> rounding_mode

  type decimal_approx = {class : float_class, sign : bool, digits : int list, exp : int}

  val toString : decimal_approx -> string
  val scan : (char, 'a) StringCvt.reader -> (decimal_approx, 'a) StringCvt.reader
  val fromString : string -> decimal_approx option
end

structure IEEEReal : IEEE_REAL =
struct
  exception Unordered

  datatype real_order = LESS | EQUAL | GREATER | UNORDERED
  datatype float_class = NAN | INF | ZERO | NORMAL | SUBNORMAL
  datatype rounding_mode = TO_NEAREST | TO_NEGINF | TO_POSINF | TO_ZERO

  (* The host holds the mode, as a number. The compiler makes arithmetic obey it in a program that
     uses this function; see compiler/driver/src/rounding.rs. *)
  fun setRoundingMode mode =
    (_host "rounding_set" : int -> unit)
      (case mode of TO_NEAREST => 0 | TO_NEGINF => 1 | TO_POSINF => 2 | TO_ZERO => 3)

  fun getRoundingMode () =
    if (_host "rounding_is_nearest" : unit -> bool) () then TO_NEAREST
    else
      case (_host "rounding_get" : unit -> int) () of 1 => TO_NEGINF | 2 => TO_POSINF | _ => TO_ZERO

  (* Stands for 0.d1d2...dn times ten to the power `exp`, negated if `sign`. *)
  type decimal_approx = {class : float_class, sign : bool, digits : int list, exp : int}

  val intToString = _host "int_to_string" : int -> string

  fun toString ({class, sign, digits, exp} : decimal_approx) =
    (if sign then "~" else "")
    ^ (case class of
         NAN => "nan"
       | INF => "inf"
       | ZERO => "0.0"
       | _ => concat ("0." :: map intToString digits)
              ^ (if exp = 0 then "" else "E" ^ intToString exp))

  (* Int.fromLarge, which would make every program with reals load Int. *)
  fun narrow n =
    if n < ~0x4000000000000000 orelse n > 0x3FFFFFFFFFFFFFFF then raise Overflow
    else (_prim "cast" : Prim.intinf -> int) n

  fun approximate (sign, magnitude) =
    let fun special class = {class = class, sign = sign, digits = [], exp = 0}
    in
      case magnitude of
        Decimal.Zero => special ZERO
      | Decimal.Infinity => special INF
      | Decimal.NotANumber => special NAN
      | Decimal.Digits (digits, exponent) =>
          {class = NORMAL, sign = sign, digits = digits, exp = narrow exponent}
    end

  fun scan getc source =
    case Decimal.scan getc source of
      SOME (decimal, rest) => SOME (approximate decimal, rest)
    | NONE => NONE

  fun fromString text = StringCvt.scanString scan text
end
