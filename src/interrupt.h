/* Turns Ctrl-C, and a request to terminate, into a cancellation. */
#ifndef HUGOC_INTERRUPT_H
#define HUGOC_INTERRUPT_H

#include <gio/gio.h>

typedef struct InterruptWatch InterruptWatch;

/* Until it is freed; after that the signals end the process as usual. */
InterruptWatch *interrupt_watch_new(GCancellable *cancellable);
void interrupt_watch_free(InterruptWatch *watch);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(InterruptWatch, interrupt_watch_free)

#endif
