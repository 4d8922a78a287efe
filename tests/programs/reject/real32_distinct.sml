(* Once its context has ended, a real constant is a `real`. *)
val half = 0.5;
val sum = Real32.fromInt 1 + half (* error *)
