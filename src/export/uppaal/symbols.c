#include "src/export/uppaal/symbols.h"

static Vocabulary *add_vocabulary(Symbols *symbols, const char *prefix, StringList names,
                                  gint32 first) {
  Arena *arena = symbols->network->arena;
  Vocabulary *vocabulary = ARENA_NEW(arena, Vocabulary);
  *vocabulary = (Vocabulary){prefix, names, first, ARENA_ARRAY(arena, const char *, names.len)};
  LIST_PUSH(arena, symbols->vocabularies, vocabulary);
  return vocabulary;
}

static const char *name_within(const Symbols *symbols, guint process, const char *name) {
  const System *system = symbols->network->system;
  const char *owner = process == NO_PROCESS ? "" : system->processes.items[process].name;
  return global_identifier(&symbols->identifiers,
                           arena_printf(system->arena, "%s %s", owner, name));
}

static void name_templates(const Symbols *symbols) {
  FOR_EACH (Template *template, symbols->network->templates) {
    template->name = global_identifier(&symbols->identifiers, template->name);
  }
  FOR_EACH (Template *template, symbols->network->templates) {
    g_autoptr(GHashTable) scope = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < template->locations.len; i++) {
      Location *location = &template->locations.items[i];
      location->name = local_identifier(&symbols->identifiers, scope, location->name);
    }
  }
}

static void name_variables(Symbols *symbols) {
  const System *system = symbols->network->system;
  symbols->variables = ARENA_ARRAY(system->arena, Symbol, system->variables.len);
  FOR_EACH (const Clock clock, system->clocks) {
    symbols->variables[clock.variable].name =
        name_within(symbols, system->variables.items[clock.variable].process, clock.name);
  }
  for (guint i = 0; i < system->variables.len; i++) {
    const Variable *variable = &system->variables.items[i];
    Symbol *symbol = &symbols->variables[i];
    if (symbol->name || variable->is_temporary || range_is_constant(variable->range))
      continue;
    symbol->name = name_within(symbols, variable->process, variable->name);
    symbol->values = add_vocabulary(symbols, symbol->name, variable->value_names, 0);
  }
}

static void name_queues(Symbols *symbols) {
  static const char *const stems[] = {"queue", "letter", "caller"};
  const System *system = symbols->network->system;
  Vocabulary *values[] = {add_vocabulary(symbols, "", system->signal_names, 1),
                          add_vocabulary(symbols, "", symbols->network->letter_names, 0), NULL};
  symbols->queues = ARENA_ARRAY(system->arena, QueueSymbols, system->processes.len);
  for (guint i = 0; i < system->processes.len; i++) {
    const Process *process = &system->processes.items[i];
    QueueSymbols *queue = &symbols->queues[i];
    queue->fields = ARENA_ARRAY(system->arena, Symbol, process->fields.len);
    for (guint field = 0; field < process->fields.len; field++) {
      if (range_is_constant(process->fields.items[field]))
        continue;
      const bool is_argument = field >= FIELD_ARGUMENT;
      const char *stem =
          is_argument ? arena_printf(system->arena, "argument %u", field - FIELD_ARGUMENT + 1)
                      : stems[field];
      queue->fields[field] =
          (Symbol){name_within(symbols, i, stem), is_argument ? NULL : values[field]};
    }
    queue->length = name_within(symbols, i, "length");
    queue->deferred = process->defers ? name_within(symbols, i, "deferred") : NULL;
  }
}

Symbols *symbols_new(Network *network) {
  Symbols *symbols = ARENA_NEW(network->arena, Symbols);
  *symbols = (Symbols){.network = network, .identifiers = identifiers_new(network->arena)};
  name_templates(symbols);
  name_variables(symbols);
  name_queues(symbols);
  symbols->channel = global_identifier(&symbols->identifiers, "step");
  return symbols;
}

const char *spell_value(const Symbols *symbols, Vocabulary *vocabulary, gint32 value) {
  Arena *arena = symbols->network->arena;
  const gint64 position = vocabulary ? (gint64)value - vocabulary->first : -1;
  const char *name =
      position >= 0 && position < vocabulary->names.len ? vocabulary->names.items[position] : NULL;
  if (!name || !*name || (value == 0 && !*vocabulary->prefix))
    return value == G_MININT32 ? "(-2147483647 - 1)" : arena_printf(arena, "%d", value);
  if (!vocabulary->constants[position])
    vocabulary->constants[position] = global_identifier(
        &symbols->identifiers, arena_printf(arena, "%s %s", vocabulary->prefix, name));
  return vocabulary->constants[position];
}

/* ---- Declarations ---- */

/* A plain `int` would have 16 bits. */
static void declare(const Symbols *symbols, GString *out, Range range, const char *name) {
  g_string_append_printf(out, "int[%s,%s] %s", spell_value(symbols, NULL, range.min),
                         spell_value(symbols, NULL, range.max), name);
}

static void declare_variables(const Symbols *symbols, GString *out, guint process) {
  const System *system = symbols->network->system;
  for (guint i = 0; i < system->variables.len; i++) {
    const Variable *variable = &system->variables.items[i];
    const Symbol symbol = symbols->variables[i];
    if (variable->process != process || !symbol.name)
      continue;
    if (symbol.values) {
      declare(symbols, out, variable->range, symbol.name);
      g_string_append_printf(out, " = %s;\n",
                             spell_value(symbols, symbol.values, variable->initial));
    } else {
      g_string_append_printf(out, "clock %s;\n", symbol.name);
    }
  }
}

static void declare_queue(const Symbols *symbols, GString *out, guint index) {
  const Process *process = &symbols->network->system->processes.items[index];
  const QueueSymbols *queue = &symbols->queues[index];
  if (process->capacity == 0)
    return;
  for (guint i = 0; i < process->fields.len; i++) {
    if (!queue->fields[i].name)
      continue;
    declare(symbols, out, process->fields.items[i], queue->fields[i].name);
    g_string_append_printf(out, "[%u] = {0", process->capacity + 1);
    for (guint slot = 0; slot < process->capacity; slot++)
      g_string_append(out, ", 0");
    g_string_append(out, "};\n");
  }
  const char *counts[] = {queue->length, queue->deferred};
  for (guint i = 0; i < G_N_ELEMENTS(counts) && counts[i]; i++) {
    declare(symbols, out, (Range){0, (gint32)process->capacity}, counts[i]);
    g_string_append(out, " = 0;\n");
  }
}

const char *spell_declarations(const Symbols *symbols) {
  const Network *network = symbols->network;
  g_autoptr(GString) state = g_string_new(NULL);
  for (guint i = 0; i < network->system->processes.len; i++) {
    const gsize before = state->len;
    declare_variables(symbols, state, i);
    declare_queue(symbols, state, i);
    if (state->len > before)
      g_string_append_c(state, '\n');
  }
  declare_variables(symbols, state, NO_PROCESS);
  g_autoptr(GString) constants = g_string_new(NULL);
  FOR_EACH (const Vocabulary *vocabulary, symbols->vocabularies) {
    for (guint i = 0; i < vocabulary->names.len; i++) {
      if (vocabulary->constants[i])
        g_string_append_printf(constants, "const int %s = %d;\n", vocabulary->constants[i],
                               vocabulary->first + (gint32)i);
    }
  }
  return arena_printf(network->arena,
                      "// Written by hugoc. One unit of time is %s.\n"
                      "// The last place of a queue is never filled.\n\n%s\n%schan %s;\n",
                      network->tick, constants->str, state->str, symbols->channel);
}
