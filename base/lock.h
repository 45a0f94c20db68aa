/* GLib's mutex, for every lock of hugoc. GLib waits in the kernel directly, so ThreadSanitizer must
 * be told that what one thread did under the lock comes before what the next does. */
#ifndef HUGOC_BASE_LOCK_H
#define HUGOC_BASE_LOCK_H

#include <glib.h>
#include <stdbool.h>

#ifdef __SANITIZE_THREAD__
#include <sanitizer/tsan_interface.h>
#define NOTE_ACQUIRE(lock) __tsan_acquire(lock)
#define NOTE_RELEASE(lock) __tsan_release(lock)
#else
#define NOTE_ACQUIRE(lock) (void)(lock)
#define NOTE_RELEASE(lock) (void)(lock)
#endif

static inline void lock_acquire(GMutex *lock) {
  g_mutex_lock(lock);
  NOTE_ACQUIRE(lock);
}

static inline void lock_release(GMutex *lock) {
  NOTE_RELEASE(lock);
  g_mutex_unlock(lock);
}

/* As g_cond_wait(). */
static inline void lock_wait(GCond *condition, GMutex *lock) {
  NOTE_RELEASE(lock);
  g_cond_wait(condition, lock);
  NOTE_ACQUIRE(lock);
}

/* As g_cond_wait_until(). */
static inline bool lock_wait_until(GCond *condition, GMutex *lock, gint64 end) {
  NOTE_RELEASE(lock);
  const bool is_early = g_cond_wait_until(condition, lock, end);
  NOTE_ACQUIRE(lock);
  return is_early;
}

#endif
