(* Intervals, and points in time as intervals since 1970 UTC: unbounded counts of nanoseconds. *)

signature TIME =
sig
  eqtype time

  exception Time

  val zeroTime : time
  val now : unit -> time

  val fromReal : real -> time
  val toReal : time -> real
  val toSeconds : time -> Prim.intinf
  val toMilliseconds : time -> Prim.intinf
  val toMicroseconds : time -> Prim.intinf
  val toNanoseconds : time -> Prim.intinf
  val fromSeconds : Prim.intinf -> time
  val fromMilliseconds : Prim.intinf -> time
  val fromMicroseconds : Prim.intinf -> time
  val fromNanoseconds : Prim.intinf -> time

  val + : time * time -> time
  val - : time * time -> time
  val compare : time * time -> order
  val < : time * time -> bool
  val <= : time * time -> bool
  val > : time * time -> bool
  val >= : time * time -> bool

  val fmt : int -> time -> string
  val toString : time -> string
  val scan : (char, 'a) StringCvt.reader -> (time, 'a) StringCvt.reader
  val fromString : string -> time option
end

structure Time : TIME =
struct
  open Clock

  exception Time

  val zeroTime = fromNanoseconds 0
  val second : Prim.intinf = 1000000000

  fun fromSeconds count = fromNanoseconds (count * second)
  fun fromMilliseconds count = fromNanoseconds (count * 1000000)
  fun fromMicroseconds count = fromNanoseconds (count * 1000)
  fun toSeconds time = IntInf.quot (toNanoseconds time, second)
  fun toMilliseconds time = IntInf.quot (toNanoseconds time, 1000000)
  fun toMicroseconds time = IntInf.quot (toNanoseconds time, 1000)

  fun toReal time = Real.fromLargeInt (toNanoseconds time) / 1E9

  (* The fraction is scaled apart from the whole seconds, which would swamp its last digits. *)
  fun fromReal seconds =
    if Real.isFinite (seconds * 1E9) then
      let val {whole, frac} = Real.split seconds
      in
        fromNanoseconds (Real.toLargeInt IEEEReal.TO_ZERO whole * second
                         + IntInf.fromInt (round (frac * 1E9)))
      end
    else raise Time

  fun fmt places =
    if places < 0 then raise Size
    else fn time =>
      let
        val nanoseconds = toNanoseconds time
        val scaled = (abs nanoseconds * IntInf.pow (10, places) + second div 2) div second
        val digits = StringCvt.padLeft #"0" (places + 1) (IntInf.toString scaled)
        val point = size digits - places
      in
        concat [if nanoseconds < 0 then "~" else "", substring (digits, 0, point),
                if places = 0 then "" else ".", substring (digits, point, places)]
      end

  fun toString time = fmt 3 time

  (* Digits past the ninth of the fraction are read, and dropped. *)
  fun inNanoseconds {whole, fraction} =
    let val nanoseconds = substring (StringCvt.padRight #"0" 9 (Chars.fromDigits fraction), 0, 9)
    in valOf (IntInf.fromString (Chars.fromDigits whole ^ nanoseconds)) end

  fun scan getc source =
    let val (negative, source) = Scanning.sign getc (StringCvt.skipWS getc source)
    in
      case Scanning.fixedPoint getc source of
        SOME (digits, rest) =>
          SOME (fromNanoseconds ((if negative then ~1 else 1) * inNanoseconds digits), rest)
      | NONE => NONE
    end

  fun fromString text = StringCvt.scanString scan text

  fun lift operator (a, b) = operator (toNanoseconds a, toNanoseconds b)

  fun compare times = lift IntInf.compare times
  fun a + b = fromNanoseconds (lift IntInf.+ (a, b))
  fun a - b = fromNanoseconds (lift IntInf.- (a, b))
  fun a < b = lift IntInf.< (a, b)
  fun a <= b = lift IntInf.<= (a, b)
  fun a > b = lift IntInf.> (a, b)
  fun a >= b = lift IntInf.>= (a, b)
end
