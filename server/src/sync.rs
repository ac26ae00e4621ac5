use std::sync::{Mutex, MutexGuard, PoisonError};

/// A panic fails one request, and must not take with it everyone who locks later.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
