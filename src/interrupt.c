#include "src/interrupt.h"

#include <glib-unix.h>

struct InterruptHandler {
  GMainContext *context;
  GThread *thread;
  gint is_over;
};

static gboolean on_signal(gpointer cancellable) {
  g_cancellable_cancel(cancellable);
  return G_SOURCE_CONTINUE;
}

static gpointer wait_for_signals(gpointer data) {
  InterruptHandler *handler = data;
  while (!g_atomic_int_get(&handler->is_over))
    g_main_context_iteration(handler->context, TRUE);
  return NULL;
}

InterruptHandler *interrupt_handler_new(GCancellable *cancellable) {
  static const int signals[] = {SIGINT, SIGTERM, SIGHUP};
  InterruptHandler *handler = g_new0(InterruptHandler, 1);
  handler->context = g_main_context_new();
  for (guint i = 0; i < G_N_ELEMENTS(signals); i++) {
    struct sigaction current;
    if (signals[i] == SIGHUP && sigaction(SIGHUP, NULL, &current) == 0 &&
        current.sa_handler == SIG_IGN)
      continue; /* nohup */
    g_autoptr(GSource) source = g_unix_signal_source_new(signals[i]);
    g_source_set_callback(source, on_signal, cancellable, NULL);
    g_source_attach(source, handler->context);
  }
  handler->thread = g_thread_new("signals", wait_for_signals, handler);
  return handler;
}

void interrupt_handler_free(InterruptHandler *handler) {
  g_atomic_int_set(&handler->is_over, TRUE);
  g_main_context_wakeup(handler->context);
  g_thread_join(handler->thread);
  g_main_context_unref(handler->context);
  g_free(handler);
}
