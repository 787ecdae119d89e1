//! From the caller's pointers to Rust's types.
//!
//! Each function refuses a pointer that is null or misaligned. It is unsafe for the one thing that
//! cannot be checked: any other must point to as many items as the header asks for.

use std::ffi::{CStr, c_char};
use std::ptr::NonNull;

use starcrown_core::Vertex;

use crate::error::{Result, bad_argument};

/// Also for a place that is yet to be written, to which there can be no reference.
pub fn pointer<T>(name: &str, given: *const T) -> Result<NonNull<T>> {
    match NonNull::new(given.cast_mut()) {
        None => Err(bad_argument(format!("{name} is null"))),
        Some(_) if !given.is_aligned() => Err(bad_argument(format!("{name} is misaligned"))),
        Some(place) => Ok(place),
    }
}

pub unsafe fn reference<'a, T>(name: &str, given: *const T) -> Result<&'a T> {
    Ok(unsafe { pointer(name, given)?.as_ref() })
}

/// Null stands for `default`.
pub unsafe fn optional<T: Copy>(name: &str, given: *const T, default: T) -> Result<T> {
    match given.is_null() {
        true => Ok(default),
        false => unsafe { reference(name, given).copied() },
    }
}

/// An empty array may be null, as the data of an empty `std::vector` is.
pub fn array<T>(name: &str, given: *const T, count: usize) -> Result<NonNull<T>> {
    match count {
        0 => Ok(NonNull::dangling()),
        _ if count > isize::MAX as usize / size_of::<T>() => {
            Err(bad_argument(format!("{name} cannot have {count} items")))
        }
        _ => pointer(name, given),
    }
}

pub unsafe fn slice<'a, T>(name: &str, given: *const T, count: usize) -> Result<&'a [T]> {
    let start = array(name, given, count)?;
    Ok(unsafe { std::slice::from_raw_parts(start.as_ptr(), count) })
}

pub unsafe fn text<'a>(name: &str, given: *const c_char) -> Result<&'a str> {
    let text = unsafe { CStr::from_ptr(pointer(name, given)?.as_ptr()) }.to_str();
    text.map_err(|_| bad_argument(format!("{name} is not UTF-8")))
}

/// Distinct and ascending, from a list in any order.
pub unsafe fn vertices(
    name: &str,
    given: *const Vertex,
    count: usize,
    num_vertices: usize,
) -> Result<Vec<Vertex>> {
    let mut vertices = unsafe { slice(name, given, count) }?.to_vec();
    vertices.sort_unstable();
    vertices.dedup();
    match vertices.last() {
        Some(&v) if v as usize >= num_vertices => Err(bad_argument(format!(
            "{name} holds {v}, which is out of range for a graph of {num_vertices} vertices"
        ))),
        _ => Ok(vertices),
    }
}

/// C flags the vertices that are deleted, and the core those that are kept.
pub unsafe fn kept(name: &str, deleted: *const u8, count: usize) -> Result<Vec<bool>> {
    let deleted = unsafe { slice(name, deleted, count) }?;
    Ok(deleted.iter().map(|&flag| flag == 0).collect())
}

pub unsafe fn write_flags(place: NonNull<u8>, flags: impl Iterator<Item = bool>) {
    for (index, flag) in flags.enumerate() {
        unsafe { place.add(index).write(flag.into()) };
    }
}

/// Gives the caller a new handle, or null if `make` fails.
pub unsafe fn hand_over<T>(out: *mut *mut T, make: impl FnOnce() -> Result<T>) -> Result<()> {
    let out = pointer("out", out)?;
    unsafe { out.write(std::ptr::null_mut()) };
    let handle = Box::into_raw(Box::new(make()?));
    unsafe { out.write(handle) };
    Ok(())
}

pub unsafe fn free<T>(handle: *mut T) {
    if !handle.is_null() {
        drop(unsafe { Box::from_raw(handle) });
    }
}
