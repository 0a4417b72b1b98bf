//! Plays the plain loop on the network on standard input, for `baseline.py`.
//!
//! The arguments are b, C₀, the rounds and the seed. The input is little-endian: the number of
//! nodes (u64), all radii and all angles (f64), then the two ends of each link (u32).

mod game;

use std::error::Error;
use std::io::Read;

use pgr_core::control::Control;
use pgr_core::network::Network;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [b, c0, rounds, seed] = &arguments[..] else {
        return Err("usage: plain-loop B C0 ROUNDS SEED < network".into());
    };
    let mut input = Vec::new();
    std::io::stdin().read_to_end(&mut input)?;
    let (count, rest) = input.split_first_chunk().ok_or("the input is empty")?;
    let n = u64::from_le_bytes(*count) as usize;
    let (positions, ends) = rest.split_at_checked(16 * n).ok_or("the input is cut short")?;
    let mut r: Vec<f64> =
        positions.as_chunks().0.iter().map(|&bytes| f64::from_le_bytes(bytes)).collect();
    let theta = r.split_off(n);
    let ends: Vec<u32> =
        ends.as_chunks().0.iter().map(|&bytes| u32::from_le_bytes(bytes)).collect();
    let network = Network::new(ends.as_chunks().0.to_vec(), r, theta, &Control::default())?;
    let plain = game::PlainLoop::new(&network);
    println!("{}", plain.play(b.parse()?, c0.parse()?, rounds.parse()?, seed.parse()?));
    Ok(())
}
