//! Reals as their IEEE bytes, for binary files.

use crate::Failure;
use crate::adapter::host_functions;

host_functions! {
    "real_pack" [Fixed(40)] => pack,
    "real_unpack" [Fixed(40)] => unpack,
    "real32_pack" [Fixed(40)] => pack_single,
    "real32_unpack" [Fixed(40)] => unpack_single,
}

fn pack(number: f64, big_endian: bool) -> Vec<u8> {
    if big_endian { number.to_be_bytes() } else { number.to_le_bytes() }.to_vec()
}

fn unpack(bytes: &[u8], big_endian: bool) -> Result<f64, Failure> {
    let bytes = bytes.try_into().map_err(|_| Failure::BadArgument)?;
    Ok(if big_endian { f64::from_be_bytes(bytes) } else { f64::from_le_bytes(bytes) })
}

fn pack_single(number: f64, big_endian: bool) -> Vec<u8> {
    let number = number as f32;
    if big_endian { number.to_be_bytes() } else { number.to_le_bytes() }.to_vec()
}

fn unpack_single(bytes: &[u8], big_endian: bool) -> Result<f64, Failure> {
    let bytes = bytes.try_into().map_err(|_| Failure::BadArgument)?;
    Ok(if big_endian { f32::from_be_bytes(bytes) } else { f32::from_le_bytes(bytes) }.into())
}
