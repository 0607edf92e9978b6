//! The module `shapcast._native`. It takes settings and gives results as JSON, with vertices by name; the
//! Python package turns those names into the user's own nodes.

mod epoch;
mod live;
mod load;
mod plan;
mod replay;
mod search;
mod settings;
mod trace;
mod work;

use pyo3::prelude::*;

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<live::Live>()?;
    module.add_class::<plan::Plan>()?;
    module.add_class::<replay::Replay>()?;
    module.add_function(wrap_pyfunction!(load::load, module)?)?;
    module.add_function(wrap_pyfunction!(search::verify, module)?)?;
    module.add_function(wrap_pyfunction!(search::worst, module)?)?;
    module.add_function(wrap_pyfunction!(trace::check, module)?)?;
    module.add_function(wrap_pyfunction!(trace::draw_trace, module)?)
}
