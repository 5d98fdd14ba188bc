//! Making the C library's allocator give freed memory back to the system.

/// By default glibc keeps freed blocks of up to 32 MB for reuse, so each stage of training would add to
/// what the ones before it left.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[allow(unsafe_code)]
pub(crate) fn return_large_blocks() {
    use std::ffi::c_int;

    const M_MMAP_THRESHOLD: c_int = -3;
    const LARGE: c_int = 1 << 20;
    unsafe extern "C" {
        fn mallopt(setting: c_int, value: c_int) -> c_int;
    }
    // SAFETY: it takes no pointers, and changes only where later blocks come from. No other thread of
    // the command is at work yet.
    unsafe { mallopt(M_MMAP_THRESHOLD, LARGE) };
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub(crate) fn return_large_blocks() {}
