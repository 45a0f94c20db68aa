#include "src/interrupt.h"

#include <glib-unix.h>

struct InterruptWatch {
  GMainContext *context;
  GThread *thread;
  gint is_over;
};

static gboolean on_signal(gpointer cancellable) {
  g_cancellable_cancel(cancellable);
  return G_SOURCE_CONTINUE;
}

static gpointer wait_for_signals(gpointer data) {
  InterruptWatch *watch = data;
  while (!g_atomic_int_get(&watch->is_over))
    g_main_context_iteration(watch->context, TRUE);
  return NULL;
}

InterruptWatch *interrupt_watch_new(GCancellable *cancellable) {
  static const int signals[] = {SIGINT, SIGTERM, SIGHUP};
  InterruptWatch *watch = g_new0(InterruptWatch, 1);
  watch->context = g_main_context_new();
  for (guint i = 0; i < G_N_ELEMENTS(signals); i++) {
    struct sigaction current;
    if (signals[i] == SIGHUP && sigaction(SIGHUP, NULL, &current) == 0 &&
        current.sa_handler == SIG_IGN)
      continue; /* nohup */
    g_autoptr(GSource) source = g_unix_signal_source_new(signals[i]);
    g_source_set_callback(source, on_signal, cancellable, NULL);
    g_source_attach(source, watch->context);
  }
  watch->thread = g_thread_new("signals", wait_for_signals, watch);
  return watch;
}

void interrupt_watch_free(InterruptWatch *watch) {
  g_atomic_int_set(&watch->is_over, TRUE);
  g_main_context_wakeup(watch->context);
  g_thread_join(watch->thread);
  g_main_context_unref(watch->context);
  g_free(watch);
}
