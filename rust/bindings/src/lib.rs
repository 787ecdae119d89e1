//! `starcrown._native`: converts arguments and errors, and nothing else.

mod call;
mod conflicts;
mod csr;
mod formats;
mod kplex;
mod optima;
mod problem;
mod proof;
mod reduce;
mod remote;
mod solve;
mod tables;
mod walk;

use pyo3::prelude::*;

#[cfg(target_os = "linux")]
#[global_allocator]
static ALLOCATOR: starcrown_core::HugePages = starcrown_core::HugePages;

type Register = fn(&Bound<'_, PyModule>) -> PyResult<()>;

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<csr::Csr>()?;
    let parts: [(&str, Register); 9] = [
        ("conflicts", conflicts::register),
        ("formats", formats::register),
        ("kplex", kplex::register),
        ("optima", optima::register),
        ("proof", proof::register),
        ("reduce", reduce::register),
        ("remote", remote::register),
        ("solve", solve::register),
        ("walk", walk::register),
    ];
    let loaded = module.py().import("sys")?.getattr("modules")?;
    for (name, register) in parts {
        let path = format!("starcrown._native.{name}");
        let part = PyModule::new(module.py(), &path)?;
        register(&part)?;
        module.add(name, &part)?;
        loaded.set_item(path, part)?;
    }
    Ok(())
}
