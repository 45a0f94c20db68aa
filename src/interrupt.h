/* Turns Ctrl-C, and a request to terminate, into a cancellation. */
#ifndef HUGOC_INTERRUPT_H
#define HUGOC_INTERRUPT_H

#include <gio/gio.h>

typedef struct InterruptHandler InterruptHandler;

/* Until it is freed; after that the signals end the process as usual. */
InterruptHandler *interrupt_handler_new(GCancellable *cancellable);
void interrupt_handler_free(InterruptHandler *handler);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(InterruptHandler, interrupt_handler_free)

#endif
