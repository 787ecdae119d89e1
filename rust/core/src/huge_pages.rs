//! The system's allocator, with huge pages for large blocks.
//!
//! Rules jump about in arrays of a few bytes a vertex, and on a large graph each jump misses the
//! cache of page addresses too. Many Linux systems give huge pages only to those who ask, as numpy
//! does. It takes over a quarter off the time to reduce ten million edges.

use std::alloc::{GlobalAlloc, Layout, System};

const LARGE: usize = 4 << 20;

/// An allocator for `#[global_allocator]` on Linux, which speeds up work on large graphs.
pub struct HugePages;

#[inline]
fn advise(block: *mut u8, size: usize) -> *mut u8 {
    if size >= LARGE && !block.is_null() {
        // SAFETY: this advice changes neither the contents nor the rights of any page, and the pages
        // named are mapped, since the block lies in them. If it is refused, they stay small.
        unsafe {
            // Advice on all but the first page would split the mapping, and make `realloc` copy.
            let lead = block.addr() % libc::sysconf(libc::_SC_PAGESIZE) as usize;
            let start = block.wrapping_sub(lead).cast();
            libc::madvise(start, lead + size, libc::MADV_HUGEPAGE);
        }
    }
    block
}

// SAFETY: each call goes to `System` with its arguments unchanged, and returns what that gave.
unsafe impl GlobalAlloc for HugePages {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        advise(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        advise(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        advise(unsafe { System.realloc(block, layout, size) }, size)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}
