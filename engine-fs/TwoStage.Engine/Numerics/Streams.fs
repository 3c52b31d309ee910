/// Reproducible sources of uniform numbers.
module internal TwoStage.Engine.Streams

open MathNet.Numerics.Distributions
open MathNet.Numerics.Random

/// A one-to-one scramble of 32 bits.
let private scramble (bits: uint32) =
    let first = (bits ^^^ (bits >>> 16)) * 0x7FEB352Du
    let second = (first ^^^ (first >>> 15)) * 0x846CA68Bu
    second ^^^ (second >>> 16)

/// The stream of one replicate. It depends on nothing else, so neither do results depend on the threads.
let random (seed: int) (replicate: int) : System.Random =
    Xoshiro256StarStar(int (scramble (scramble (uint32 seed) + uint32 replicate)), false)

/// Keeps a uniform number off 0 and 1, where inverse distribution functions are infinite.
let inside (uniform: float) : float = max 1e-16 (min (1.0 - 1e-16) uniform)

let normal (uniform: float) : float = Normal.InvCDF(0.0, 1.0, inside uniform)

let private strides: float[] =
    Seq.initInfinite (fun k -> k + 2)
    |> Seq.filter (fun k -> seq { 2 .. int (sqrt (float k)) } |> Seq.forall (fun divisor -> k % divisor <> 0))
    |> Seq.take 256
    |> Seq.map (fun prime -> sqrt (float prime) % 1.0)
    |> Array.ofSeq

/// One coordinate of a point of the Richtmyer sequence, which fills the cube more evenly than random points do.
/// It has 256 dimensions, and any further coordinate is pseudo-random.
let lattice (point: int) (dimension: int) : float =
    if dimension < strides.Length then
        let position = float (point + 1) * strides[dimension]
        position - floor position
    else
        (float (scramble (scramble (uint32 dimension) ^^^ scramble (uint32 point))) + 0.5) / 4294967296.0

/// How many points of the lattice stand for a joint normal law.
[<Literal>]
let NormalPoints = 8192

let private normals: Lazy<float[]>[] =
    Array.init 66 (fun dimension -> lazy (Array.init NormalPoints (fun point -> normal (lattice point dimension))))

/// One of up to 66 independent standard normal coordinates, at each of those points. It must not be changed.
let normalCoordinate (dimension: int) : float[] = normals[dimension].Value
