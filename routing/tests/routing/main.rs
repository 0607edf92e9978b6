//! Shares against plain big rationals, and routings against an enumeration of every path.

mod links;
mod paths;
mod shares;
