(* Command-line options: each kind of argument, each order, and each mistake. *)
open GetOpt

val options =
  [{short = "aA", long = ["all", "alpha"], desc = NoArg (fn () => "a"), help = "two\nlines"},
   {short = "b", long = ["set-b"], desc = ReqArg (fn s => "b=" ^ s, "N"), help = "needs N"},
   {short = "c", long = ["cval"], help = "may have M",
    desc = OptArg (fn s => "c=" ^ Option.getOpt (s, "none"), "M")}]
val () = print (usageInfo {header = "usage:", options = options})

fun try order line =
  let
    val (found, others) =
      getOpt {argOrder = order, options = options, errFn = fn text => print (text ^ "\n")}
             (String.tokens Char.isSpace line)
  in
    print (concat [line, " => ", String.concatWith " " found, " | ", String.concatWith " " others,
                   "\n"])
  end

val () = app (try Permute)
  ["", "-Ab1 x -c y -cz", "-ab q", "-ba", "--alp --set v --set-b=", "--cval q --cval=1=2",
   "x -- -a", "--all=1", "-b", "--set-b", "-za --zz=1 -a"]
val () = app (try RequireOrder) ["-a x -a", "-a -- -a", "-z -a"]
val () = app (try (ReturnInOrder (fn s => "<" ^ s ^ ">"))) ["x -a y", "x -- -a", "-z -a"]
