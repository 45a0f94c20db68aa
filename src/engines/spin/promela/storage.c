#include "src/engines/spin/promela/storage.h"

/* Queues of up to so many values are moved up without a loop. Each loop is a
 * label, and Spin's time grows with the square of their number. */
enum { UNROLLED_VALUES = 32 };

void name_variable(Printer *printer, guint variable) {
  const Variable *it = &printer->system->variables.items[variable];
  if (printer->variables[variable] || range_is_constant(it->range))
    return;
  const char *owner =
      it->process == NO_PROCESS ? NULL : printer->system->processes.items[it->process].name;
  g_autofree char *name = g_strdup_printf("%.20s %s", owner ? owner : "", it->name ? it->name : "");
  printer->variables[variable] = identifier(printer, 'v', variable, name);
}

void name_queues(Printer *printer) {
  printer->queues = ARENA_ARRAY(printer->arena, const char *, printer->system->processes.len);
  for (guint i = 0; i < printer->system->processes.len; i++) {
    const Process *process = &printer->system->processes.items[i];
    if (process->capacity > 0)
      printer->queues[i] = identifier(printer, 'q', i, process->name);
  }
}

void print_declaration(Printer *printer, const char *name, Range range, guint64 count,
                       gint32 initial) {
  const bool is_byte = range.min >= 0 && range.max <= G_MAXUINT8;
  const bool is_short = range.min >= G_MININT16 && range.max <= G_MAXINT16;
  const char *type = "int";
  guint size = 4;
  if (is_byte || is_short) {
    type = is_byte ? "byte" : "short";
    size = is_byte ? 1 : 2;
  }
  const char *shape = count ? arena_printf(printer->arena, "[%" G_GUINT64_FORMAT "]", count) : "";
  if (count == 0 && is_byte && range.max <= 1) {
    type = "bit";
  } else if (count == 0 && is_byte && range.max <= G_MAXINT8) {
    type = "unsigned";
    shape = arena_printf(printer->arena, " : %u", g_bit_storage((gulong)range.max));
  }
  print_line(printer, "%s %s%s%s%s;", type, name, shape, initial != 0 ? " = " : "",
             initial != 0 ? number_text(printer, initial) : "");
  printer->promela->vector_size += size * (guint)MAX(count, 1);
}

void print_variables(Printer *printer) {
  for (guint i = 0; i < printer->system->variables.len; i++) {
    const Variable *variable = &printer->system->variables.items[i];
    if (!printer->variables[i])
      continue;
    if (variable->is_temporary)
      print_line(printer, "hidden int %s;", printer->variables[i]);
    else
      print_declaration(printer, printer->variables[i], variable->range, 0, variable->initial);
  }
}

/* ---- Queues ---- */

typedef struct {
  const char *name; /* "signal" */
  const char *array;
  guint index;
  Range range;
} Field;
typedef LIST(Field) FieldList;

static const char *field_name(Printer *printer, guint field) {
  static const char *const names[] = {
      [FIELD_SIGNAL] = "signal", [FIELD_LETTER] = "letter", [FIELD_CALLER] = "caller"};
  return field < FIELD_ARGUMENT
             ? names[field]
             : arena_printf(printer->arena, "argument%u", field - FIELD_ARGUMENT);
}

static FieldList stored_fields(Printer *printer, guint process) {
  const Process *owner = &printer->system->processes.items[process];
  FieldList fields = {0};
  for (guint i = 0; i < owner->fields.len; i++) {
    if (range_is_constant(owner->fields.items[i]))
      continue;
    const char *name = field_name(printer, i);
    const Field field = {name,
                         arena_printf(printer->arena, "%s_%s", printer->queues[process], name), i,
                         owner->fields.items[i]};
    LIST_PUSH(printer->arena, fields, field);
  }
  return fields;
}

const char *head_text(Printer *printer, guint process, guint field) {
  const Process *owner = &printer->system->processes.items[process];
  if (!printer->queues[process] || range_is_constant(owner->fields.items[field]))
    return "0";
  return arena_printf(printer->arena, "%s_head_%s", printer->queues[process],
                      field_name(printer, field));
}

static void print_send(Printer *printer, const char *queue, guint capacity, FieldList fields) {
  g_autoptr(GString) head = g_string_new(NULL);
  g_string_printf(head, "%s_send(", queue);
  for (guint i = 0; i < fields.len; i++)
    g_string_append_printf(head, "%s%s", i > 0 ? ", " : "", fields.items[i].name);
  print_macro(printer, g_string_append_c(head, ')')->str);
  print_line(printer, "if");
  print_open(printer, ":: %s_length < %u ->", queue, capacity);
  FOR_EACH (Field field, fields) {
    print_line(printer, "%s[%s_length] = %s;", field.array, queue, field.name);
  }
  print_line(printer, "%s_length++", queue);
  print_close(printer, ":: else -> hold_back()");
  print_macro_end(printer, "fi");
}

static guint stored_values(const Process *owner) {
  guint64 values = 0;
  FOR_EACH (Range field, owner->fields) {
    values += range_is_constant(field) ? 0 : owner->capacity;
  }
  return (guint)MIN(values, G_MAXUINT);
}

guint take_length(const Process *owner) {
  const guint values = stored_values(owner);
  return values <= UNROLLED_VALUES ? 1 + values : 10 + 2 * owner->fields.len;
}

static void print_unrolled_shift(Printer *printer, const char *queue, const Process *owner,
                                 FieldList fields) {
  FOR_EACH (Field field, fields) {
    const char *array = field.array;
    for (guint i = 0; i + 1 < owner->capacity; i++) {
      if (owner->defers)
        print_line(printer, "%s[%u] = (%s_deferred > %u -> %s[%u] : %s[%u]);", array, i, queue, i,
                   array, i, array, i + 1);
      else
        print_line(printer, "%s[%u] = %s[%u];", array, i, array, i + 1);
    }
    print_line(printer, "%s[%u] = 0;", array, owner->capacity - 1);
  }
}

static void print_shift(Printer *printer, const char *queue, bool defers, FieldList fields) {
  print_line(printer, "queue_slot = %s%s;", defers ? queue : "0", defers ? "_deferred" : "");
  print_line(printer, "do");
  print_open(printer, ":: queue_slot + 1 < %s_length ->", queue);
  FOR_EACH (Field field, fields) {
    print_line(printer, "%s[queue_slot] = %s[queue_slot + 1];", field.array, field.array);
  }
  print_line(printer, "queue_slot++");
  print_close(printer, ":: else -> break");
  print_line(printer, "od;");
  FOR_EACH (Field field, fields) {
    print_line(printer, "%s[queue_slot] = 0;", field.array);
  }
}

static void print_take(Printer *printer, const char *queue, const Process *owner,
                       FieldList fields) {
  print_macro(printer, arena_printf(printer->arena, "%s_take()", queue));
  if (stored_values(owner) <= UNROLLED_VALUES)
    print_unrolled_shift(printer, queue, owner, fields);
  else
    print_shift(printer, queue, owner->defers, fields);
  print_macro_end(printer, arena_printf(printer->arena, "%s_length--", queue));
}

static void print_defer(Printer *printer, const char *queue, FieldList fields) {
  print_macro(printer, arena_printf(printer->arena, "%s_defer()", queue));
  FOR_EACH (Field field, fields) {
    if (field.index == FIELD_LETTER)
      print_line(printer, "%s[%s_deferred] = 0;", field.array, queue);
  }
  print_macro_end(printer, arena_printf(printer->arena, "%s_deferred++", queue));
}

static void print_queue(Printer *printer, guint process) {
  const Process *owner = &printer->system->processes.items[process];
  const char *queue = printer->queues[process];
  const FieldList fields = stored_fields(printer, process);
  const Range count = {0, (gint32)owner->capacity};
  print_gap(printer);
  print_comment(printer, "The queue of %s%s", owner->name,
                owner->defers ? ": deferred messages, then input" : "");
  print_declaration(printer, arena_printf(printer->arena, "%s_length", queue), count, 0, 0);
  if (owner->defers)
    print_declaration(printer, arena_printf(printer->arena, "%s_deferred", queue), count, 0, 0);
  FOR_EACH (Field field, fields) {
    print_declaration(printer, field.array, field.range, owner->capacity, 0);
  }
  FOR_EACH (Field field, fields) {
    const char *head = head_text(printer, process, field.index);
    if (owner->defers)
      print_line(printer, "#define %s (%s_deferred < %s_length -> %s[%s_deferred] : 0)", head,
                 queue, queue, field.array, queue);
    else
      print_line(printer, "#define %s %s[0]", head, field.array);
  }
  print_send(printer, queue, owner->capacity, fields);
  print_take(printer, queue, owner, fields);
  if (owner->defers)
    print_defer(printer, queue, fields);
}

void print_queues(Printer *printer) {
  print_line(printer, "hidden int queue_slot;");
  for (guint i = 0; i < printer->system->processes.len; i++) {
    if (printer->queues[i])
      print_queue(printer, i);
  }
}

static void print_queue_clearing(DStepChain *chain, guint process) {
  Printer *printer = chain->printer;
  const char *queue = printer->queues[process];
  const FieldList fields = stored_fields(printer, process);
  chain_reserve(chain, 10 + fields.len);
  print_line(printer, "do");
  print_open(printer, ":: %s_length > 0 ->", queue);
  print_line(printer, "%s_length--;", queue);
  FOR_EACH (Field field, fields) {
    print_line(printer, "%s[%s_length] = 0;", field.array, queue);
  }
  print_close(printer, ":: else -> break");
  print_line(printer, "od;");
  /* Spin refuses a `break` that leads straight out of a d_step. */
  if (printer->system->processes.items[process].defers)
    print_line(printer, "%s_deferred = 0;", queue);
  else
    print_line(printer, "skip;");
}

void print_clearing(DStepChain *chain) {
  Printer *printer = chain->printer;
  for (guint i = 0; i < printer->system->processes.len; i++) {
    if (printer->queues[i])
      print_queue_clearing(chain, i);
  }
  for (guint i = 0; i < printer->system->variables.len; i++) {
    if (printer->variables[i] && !printer->system->variables.items[i].is_temporary) {
      chain_reserve(chain, 1);
      print_line(printer, "%s = 0;", printer->variables[i]);
    }
  }
}
