(* Statistics of a sample of reals. *)

structure UnivariateStats :>
sig
  (* A light sample takes constant space. A heavy one keeps its points. *)
  type light
  type heavy
  type 'a sample
  type 'a evaluation

  val lempty : light sample
  val hempty : unit -> heavy sample

  (* These take constant time. The variance is that of a sample, with N - 1 as its divisor, and the
     kurtosis is the excess over a normal distribution's. *)
  val ladd : real * light sample -> light sample
  val hadd : real * heavy sample -> heavy sample
  val evaluate : 'a sample -> 'a evaluation
  val N : 'a evaluation -> int
  val n : 'a evaluation -> real
  val mean : 'a evaluation -> real
  val variance : 'a evaluation -> real
  val standardDeviation : 'a evaluation -> real
  val skew : 'a evaluation -> real
  val kurtosis : 'a evaluation -> real

  (* These take linear time. *)
  val median : heavy evaluation -> real
  val averageDeviation : heavy evaluation -> real
end =
struct
  type light = unit
  type heavy = real list

  (* The sums are of powers of the distances from the mean. Sums of powers of the points themselves
     would cancel, and lose all precision if the mean is large. *)
  type 'a sample = {points : 'a, count : int, mean : real, sum2 : real, sum3 : real, sum4 : real}
  type 'a evaluation = 'a sample

  val lempty = {points = (), count = 0, mean = 0.0, sum2 = 0.0, sum3 = 0.0, sum4 = 0.0}
  fun hempty () = {points = [], count = 0, mean = 0.0, sum2 = 0.0, sum3 = 0.0, sum4 = 0.0}

  fun add (x, points, {count, mean, sum2, sum3, sum4, ...} : 'a sample) : 'a sample =
    let
      val n = real (count + 1)
      val shift = (x - mean) / n
      val growth = shift * shift * n * (n - 1.0)
    in
      {points = points,
       count = count + 1,
       mean = mean + shift,
       sum2 = sum2 + growth,
       sum3 = sum3 + shift * (growth * (n - 2.0) - 3.0 * sum2),
       sum4 = sum4 + shift * shift * (growth * (n * n - 3.0 * n + 3.0) + 6.0 * sum2)
              - 4.0 * shift * sum3}
    end

  fun ladd (x, sample) = add (x, (), sample)
  fun hadd (x, sample : heavy sample) = add (x, x :: #points sample, sample)
  fun evaluate sample = sample

  fun N (sample : 'a sample) = #count sample
  fun n sample = real (N sample)
  fun mean (sample : 'a sample) = if N sample = 0 then 0.0 / 0.0 else #mean sample
  fun variance (sample : 'a sample) = #sum2 sample / Real.max (n sample - 1.0, 0.0)
  fun standardDeviation sample = Math.sqrt (variance sample)

  fun skew (sample : 'a sample) =
    #sum3 sample / (n sample * variance sample * standardDeviation sample)

  fun kurtosis (sample : 'a sample) =
    #sum4 sample / (n sample * variance sample * variance sample) - 3.0

  fun median (sample : heavy sample) = RealOrderStats.median (Array.fromList (#points sample))

  fun averageDeviation (sample as {points, mean, ...} : heavy sample) =
    foldl (fn (x, total) => total + abs (x - mean)) 0.0 points / n sample
end
