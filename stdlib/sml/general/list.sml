(* Lists. The stack is bounded only by the heap, so a list is built by plain recursion. *)

signature LIST =
sig
  datatype list = datatype list
  exception Empty

  val null : 'a list -> bool
  val length : 'a list -> int
  val @ : 'a list * 'a list -> 'a list
  val hd : 'a list -> 'a
  val tl : 'a list -> 'a list
  val last : 'a list -> 'a
  val getItem : 'a list -> ('a * 'a list) option
  val nth : 'a list * int -> 'a
  val take : 'a list * int -> 'a list
  val drop : 'a list * int -> 'a list
  val rev : 'a list -> 'a list
  val concat : 'a list list -> 'a list
  val revAppend : 'a list * 'a list -> 'a list
  val app : ('a -> unit) -> 'a list -> unit
  val map : ('a -> 'b) -> 'a list -> 'b list
  val mapPartial : ('a -> 'b option) -> 'a list -> 'b list
  val find : ('a -> bool) -> 'a list -> 'a option
  val filter : ('a -> bool) -> 'a list -> 'a list
  val partition : ('a -> bool) -> 'a list -> 'a list * 'a list
  val foldl : ('a * 'b -> 'b) -> 'b -> 'a list -> 'b
  val foldr : ('a * 'b -> 'b) -> 'b -> 'a list -> 'b
  val exists : ('a -> bool) -> 'a list -> bool
  val all : ('a -> bool) -> 'a list -> bool
  val tabulate : int * (int -> 'a) -> 'a list
  val collate : ('a * 'a -> order) -> 'a list * 'a list -> order
end

structure List :
sig
  include LIST

  _added
  val sub : 'a list * int -> 'a
  val update : 'a list * int * 'a -> 'a list
  val splitAt : 'a list * int -> 'a list * 'a list

  (* `unfoldl` lists what it reads in order, and `unfoldr` in reverse. *)
  val unfoldl : ('s -> ('a * 's) option) -> 's -> 'a list
  val unfoldr : ('s -> ('a * 's) option) -> 's -> 'a list

  (* A left fold that starts from the first element. The value is for the empty list. *)
  val reduce : ('a * 'a -> 'a) -> 'a -> 'a list -> 'a

  val appi : (int * 'a -> unit) -> 'a list -> unit
  val mapi : (int * 'a -> 'b) -> 'a list -> 'b list
  val mapPartiali : (int * 'a -> 'b option) -> 'a list -> 'b list
  val foldli : (int * 'a * 'b -> 'b) -> 'b -> 'a list -> 'b
  val foldri : (int * 'a * 'b -> 'b) -> 'b -> 'a list -> 'b
  val findi : (int * 'a -> bool) -> 'a list -> (int * 'a) option
  val revMap : ('a -> 'b) -> 'a list -> 'b list
  val revMapi : (int * 'a -> 'b) -> 'a list -> 'b list
  val revMapPartial : ('a -> 'b option) -> 'a list -> 'b list
  val revMapPartiali : (int * 'a -> 'b option) -> 'a list -> 'b list
  val concatMap : ('a -> 'b list) -> 'a list -> 'b list
  val concatMapi : (int * 'a -> 'b list) -> 'a list -> 'b list
  val foldMapl : ('b * 'c -> 'c) -> ('a -> 'b) -> 'c -> 'a list -> 'c
  val foldMapr : ('b * 'c -> 'c) -> ('a -> 'b) -> 'c -> 'a list -> 'c
end =
struct
  datatype list = datatype list
  exception Empty = Empty

  val null = null
  val length = length
  val op @ = op @
  val hd = hd
  val tl = tl
  val rev = rev
  val app = app
  val map = map
  val foldl = foldl
  val foldr = foldr

  fun last [] = raise Empty
    | last [x] = x
    | last (_ :: xs) = last xs

  fun getItem [] = NONE
    | getItem (x :: xs) = SOME (x, xs)

  fun take (xs, count) =
    let
      fun loop (_, 0) = []
        | loop ([], _) = raise Subscript
        | loop (x :: xs, count) = x :: loop (xs, count - 1)
    in
      if count < 0 then raise Subscript else loop (xs, count)
    end

  fun drop (xs, count) =
    let
      fun loop (xs, 0) = xs
        | loop ([], _) = raise Subscript
        | loop (_ :: xs, count) = loop (xs, count - 1)
    in
      if count < 0 then raise Subscript else loop (xs, count)
    end

  fun nth (xs, index) =
    case drop (xs, index) of
      [] => raise Subscript
    | x :: _ => x

  fun concat [] = []
    | concat [xs] = xs
    | concat (xs :: rest) = xs @ concat rest

  fun revAppend ([], ys) = ys
    | revAppend (x :: xs, ys) = revAppend (xs, x :: ys)

  fun mapPartial f xs =
    let
      fun loop [] = []
        | loop (x :: xs) = case f x of NONE => loop xs | SOME y => y :: loop xs
    in
      loop xs
    end

  fun find test xs =
    let
      fun loop [] = NONE
        | loop (x :: xs) = if test x then SOME x else loop xs
    in
      loop xs
    end

  fun filter test xs =
    let
      fun loop [] = []
        | loop (x :: xs) = if test x then x :: loop xs else loop xs
    in
      loop xs
    end

  fun partition test xs =
    let
      fun loop ([], passed, failed) = (rev passed, rev failed)
        | loop (x :: xs, passed, failed) =
            if test x then loop (xs, x :: passed, failed) else loop (xs, passed, x :: failed)
    in
      loop (xs, [], [])
    end

  fun exists test xs =
    let
      fun loop [] = false
        | loop (x :: xs) = test x orelse loop xs
    in
      loop xs
    end

  fun all test xs =
    let
      fun loop [] = true
        | loop (x :: xs) = test x andalso loop xs
    in
      loop xs
    end

  fun tabulate (count, f) =
    let
      fun loop i = if i < count then f i :: loop (i + 1) else []
    in
      if count < 0 then raise Size else loop 0
    end

  fun collate compare (xs, ys) =
    let
      fun loop ([], []) = EQUAL
        | loop ([], _) = LESS
        | loop (_, []) = GREATER
        | loop (x :: xs, y :: ys) = case compare (x, y) of EQUAL => loop (xs, ys) | order => order
    in
      loop (xs, ys)
    end

  val sub = nth
  fun splitAt place = (take place, drop place)

  fun update (xs, index, new) =
    case splitAt (xs, index) of
      (front, _ :: back) => front @ new :: back
    | _ => raise Subscript

  fun unfoldr next source =
    let
      fun loop (source, earlier) =
        case next source of SOME (x, rest) => loop (rest, x :: earlier) | NONE => earlier
    in
      loop (source, [])
    end

  fun unfoldl next source = rev (unfoldr next source)

  fun reduce _ empty [] = empty
    | reduce f _ (x :: xs) = foldl f x xs

  fun foldli f init xs =
    let
      fun loop (_, [], result) = result
        | loop (i, x :: xs, result) = loop (i + 1, xs, f (i, x, result))
    in
      loop (0, xs, init)
    end

  fun foldri f init xs =
    let
      fun loop (_, []) = init
        | loop (i, x :: xs) = f (i, x, loop (i + 1, xs))
    in
      loop (0, xs)
    end

  fun findi test xs =
    let
      fun loop (_, []) = NONE
        | loop (i, x :: xs) = if test (i, x) then SOME (i, x) else loop (i + 1, xs)
    in
      loop (0, xs)
    end

  fun appi f xs = foldli (fn (i, x, ()) => f (i, x)) () xs
  fun revMapi f xs = foldli (fn (i, x, ys) => f (i, x) :: ys) [] xs

  fun revMapPartiali f xs =
    foldli (fn (i, x, ys) => case f (i, x) of SOME y => y :: ys | NONE => ys) [] xs

  fun mapi f xs = rev (revMapi f xs)
  fun mapPartiali f xs = rev (revMapPartiali f xs)
  fun revMap f xs = foldl (fn (x, ys) => f x :: ys) [] xs
  fun revMapPartial f xs = revMapPartiali (fn (_, x) => f x) xs
  fun concatMap f xs = concat (map f xs)
  fun concatMapi f xs = concat (mapi f xs)
  fun foldMapl combine f = foldl (fn (x, result) => combine (f x, result))
  fun foldMapr combine f = foldr (fn (x, result) => combine (f x, result))
end
