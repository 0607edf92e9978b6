//! Shares against plain big rationals, and routings against an enumeration of every path.

mod paths;
mod shares;
