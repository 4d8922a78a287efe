(* Any value as text, by its type at the place of use. The structure has no signature, which would
   hide that type from `show`. *)

structure Debug =
struct
  val show = Prim.show
end
