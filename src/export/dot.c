/* Draws state machines for Graphviz. A composite state is a cluster, and since
 * an edge cannot end at a cluster, it ends at a node inside and is cut off at
 * the border. */
#include "src/export/dot.h"

#include "base/escape.h"
#include "src/export/flow.h"
#include "src/export/words.h"
#include "uml/spell.h"

enum { LABEL_COLUMNS = 26, LONGEST_LABEL = 400 };

#define SMALL "fixedsize=true, style=filled, "

static const struct {
  const char *symbol, *attributes;
} pseudostates[] = {
    [UML_FINAL] = {"", SMALL "shape=doublecircle, width=0.13, height=0.13, fillcolor=black"},
    [UML_INITIAL] = {"", SMALL "shape=circle, width=0.16, height=0.16, fillcolor=black"},
    [UML_CHOICE] = {"", SMALL "shape=diamond, width=0.28, height=0.28"},
    [UML_JUNCTION] = {"", SMALL "shape=circle, width=0.1, height=0.1, fillcolor=black"},
    [UML_FORK] = {"", SMALL "width=0.6, height=0.06, fillcolor=black"},
    [UML_JOIN] = {"", SMALL "width=0.6, height=0.06, fillcolor=black"},
    [UML_SHALLOW_HISTORY] = {"H", SMALL "shape=circle, width=0.3, height=0.3"},
    [UML_DEEP_HISTORY] = {"H*", SMALL "shape=circle, width=0.3, height=0.3"},
    [UML_ENTRY_POINT] = {"", SMALL "shape=circle, width=0.16, height=0.16"},
    [UML_EXIT_POINT] = {"×", SMALL "shape=circle, width=0.16, height=0.16"},
    [UML_TERMINATE] = {"×", "shape=none, style=solid, fontsize=20, width=0.2, height=0.2"},
};

typedef struct {
  GString *out;
  Arena *arena;
  guint number; /* of the machine: it keeps the names of nodes apart */
  guint depth;
  const UmlMachine *machine;
  const guint *flow;
} Drawing;

static void begin_line(Drawing *drawing) {
  g_string_append_printf(drawing->out, "%*s", (int)(2 * drawing->depth), "");
}

static void write_quoted(Drawing *drawing, const char *attribute, const char *text) {
  g_string_append_printf(drawing->out, "%s=\"", attribute);
  escape_dot(drawing->out, text_shorten(drawing->arena, text, LONGEST_LABEL));
  g_string_append_c(drawing->out, '"');
}

/* Appends to a label that is open, folding between words. */
static void write_folded(Drawing *drawing, const char *text) {
  g_auto(GStrv) words = g_strsplit(text_shorten(drawing->arena, text, LONGEST_LABEL), " ", -1);
  guint columns = 0;
  for (char **word = words; *word; word++) {
    guint needed = text_columns(*word);
    bool folds = columns > 0 && columns + needed > LABEL_COLUMNS;
    if (word != words)
      g_string_append(drawing->out, folds ? "\\n" : " ");
    escape_dot(drawing->out, *word);
    columns = (folds ? 0 : columns) + needed + 1;
  }
}

static void write_compartment_line(Drawing *drawing, const char *keyword, const char *text) {
  if (!text || !*text)
    return;
  g_string_append(drawing->out, "\\n");
  write_folded(drawing, arena_printf(drawing->arena, "%s%s", keyword,
                                     words_on_one_line(drawing->arena, text)));
}

static void write_state_label(Drawing *drawing, const UmlVertex *state) {
  const char *name = state->name && *state->name ? state->name : state->label;
  g_string_append(drawing->out, "label=\"");
  escape_dot(drawing->out, text_shorten(drawing->arena, name, LONGEST_LABEL));
  write_compartment_line(drawing, "entry / ", state->entry.text);
  write_compartment_line(drawing, "do / ", state->activity.text);
  write_compartment_line(drawing, "exit / ", state->exit.text);
  FOR_EACH (const UmlTrigger *trigger, state->deferred)
    write_compartment_line(drawing, "defer ", words_for_trigger(trigger));
  g_string_append_c(drawing->out, '"');
}

static bool is_cluster(const UmlVertex *vertex) {
  return vertex->regions.len > 0 || vertex->points.len > 0;
}

static bool lies_within(const UmlVertex *vertex, const UmlVertex *state) {
  while (vertex && vertex != state)
    vertex = uml_state_around(vertex);
  return vertex != NULL;
}

/* An edge between a cluster and its own contents ends at a hidden node; so does
 * any edge of a cluster that is empty. */
static bool needs_hidden_node(const UmlVertex *state) {
  bool is_needed = state->points.len == 0;
  FOR_EACH (const UmlRegion *region, state->regions)
    is_needed &= region->vertices.len == 0;
  FOR_EACH (const UmlTransition *transition, state->incoming)
    is_needed |= lies_within(transition->source, state);
  FOR_EACH (const UmlTransition *transition, state->outgoing)
    is_needed |= lies_within(transition->target, state);
  return is_needed;
}

static void write_node(Drawing *drawing, const UmlVertex *vertex) {
  begin_line(drawing);
  g_string_append_printf(drawing->out, "m%u_v%u [class=\"v%u\", ", drawing->number, vertex->index,
                         vertex->index);
  if (vertex->kind == UML_STATE) {
    write_state_label(drawing, vertex);
  } else {
    write_quoted(drawing, "label", pseudostates[vertex->kind].symbol);
    g_string_append_printf(drawing->out, ", %s", pseudostates[vertex->kind].attributes);
  }
  g_string_append(drawing->out, "];\n");
}

static void open_cluster(Drawing *drawing, char kind, guint index) {
  begin_line(drawing);
  g_string_append_printf(drawing->out, "subgraph cluster_m%u_%c%u {\n", drawing->number, kind,
                         index);
  drawing->depth++;
  begin_line(drawing);
  g_string_append_printf(drawing->out, "class=\"%c%u\"; ", kind, index);
}

static void close_cluster(Drawing *drawing) {
  drawing->depth--;
  begin_line(drawing);
  g_string_append(drawing->out, "}\n");
}

static void write_regions(Drawing *drawing, UmlRegionList regions);

/* The resolver limits how deeply states nest. */
static void write_vertex(Drawing *drawing, const UmlVertex *vertex) {
  if (!is_cluster(vertex)) {
    write_node(drawing, vertex);
    return;
  }
  open_cluster(drawing, 'v', vertex->index);
  write_state_label(drawing, vertex);
  g_string_append(drawing->out, "; style=\"rounded,filled\"; fillcolor=white;\n");
  if (needs_hidden_node(vertex)) {
    begin_line(drawing);
    g_string_append_printf(drawing->out, "m%u_v%u [shape=point, width=0.01, style=invis];\n",
                           drawing->number, vertex->index);
  }
  FOR_EACH (const UmlVertex *point, vertex->points)
    write_node(drawing, point);
  write_regions(drawing, vertex->regions);
  close_cluster(drawing);
}

static void write_regions(Drawing *drawing, UmlRegionList regions) {
  FOR_EACH (const UmlRegion *region, regions) {
    if (regions.len > 1) {
      open_cluster(drawing, 'r', region->index);
      g_string_append(drawing->out, "label=\"\"; style=dashed;\n");
    }
    FOR_EACH (const UmlVertex *vertex, region->vertices)
      write_vertex(drawing, vertex);
    if (regions.len > 1)
      close_cluster(drawing);
  }
}

/* The node at which an edge meets `end`: of a cluster, its first or its last. */
static const UmlVertex *anchor_of(const Drawing *drawing, const UmlVertex *end,
                                  const UmlVertex *other_end, bool is_top) {
  if (!is_cluster(end) || lies_within(other_end, end))
    return end;
  const UmlVertex *best = NULL;
  FOR_EACH (const UmlVertex *vertex, drawing->machine->vertices) {
    if (lies_within(vertex, end) && (!is_cluster(vertex) || needs_hidden_node(vertex)) &&
        (!best || (drawing->flow[vertex->index] < drawing->flow[best->index]) == is_top))
      best = vertex;
  }
  return best;
}

static void cut_at_border(Drawing *drawing, const char *attribute, const UmlVertex *end,
                          const UmlVertex *other_end) {
  if (is_cluster(end) && !lies_within(other_end, end))
    g_string_append_printf(drawing->out, ", %s=cluster_m%u_v%u", attribute, drawing->number,
                           end->index);
}

/* Graphviz puts an edge's tail above its head, so one against the flow is written backwards. */
static void write_transition(Drawing *drawing, const UmlTransition *transition) {
  bool is_back =
      drawing->flow[transition->target->index] < drawing->flow[transition->source->index];
  const UmlVertex *upper = is_back ? transition->target : transition->source;
  const UmlVertex *lower = is_back ? transition->source : transition->target;
  begin_line(drawing);
  g_string_append_printf(drawing->out, "m%u_v%u -> m%u_v%u [class=\"t%u\"%s", drawing->number,
                         anchor_of(drawing, upper, lower, false)->index, drawing->number,
                         anchor_of(drawing, lower, upper, true)->index, transition->index,
                         is_back ? ", dir=back" : "");
  const char *label = uml_spell_label(drawing->arena, transition);
  if (*label) {
    g_string_append(drawing->out, ", label=\" ");
    write_folded(drawing, label);
    g_string_append(drawing->out, " \"");
  }
  if (transition->kind == UML_INTERNAL)
    g_string_append(drawing->out, ", style=dotted");
  cut_at_border(drawing, "ltail", upper, lower);
  cut_at_border(drawing, "lhead", lower, upper);
  g_string_append(drawing->out, "];\n");
}

static void write_machine(Drawing *drawing, const UmlMachine *machine) {
  drawing->machine = machine;
  drawing->flow = machine_flow(drawing->arena, machine);
  write_regions(drawing, machine->regions);
  FOR_EACH (const UmlTransition *transition, machine->transitions)
    write_transition(drawing, transition);
}

static void open_graph(GString *out) {
  g_string_append(out,
                  "digraph machines {\n"
                  "  graph [compound=true, newrank=true, fontname=Helvetica, fontsize=11,\n"
                  "         labeljust=l, nodesep=0.25, ranksep=0.22];\n"
                  "  node [shape=box, style=\"rounded,filled\", fillcolor=white, height=0.32,\n"
                  "        fontname=Helvetica, fontsize=11];\n"
                  "  edge [arrowhead=vee, arrowtail=vee, arrowsize=0.6,\n"
                  "        fontname=Helvetica, fontsize=10];\n");
}

void machine_write_dot(GString *out, const UmlClass *class) {
  g_autoptr(Arena) arena = arena_new();
  Drawing drawing = {.out = out, .arena = arena, .depth = 1};
  open_graph(out);
  write_machine(&drawing, class->machine);
  g_string_append(out, "}\n");
}

void model_write_dot(GString *out, const UmlModel *model) {
  g_autoptr(Arena) arena = arena_new();
  Drawing drawing = {.out = out, .arena = arena, .depth = 1};
  open_graph(out);
  FOR_EACH (const UmlClass *class, model->classes) {
    if (!class->machine)
      continue;
    open_cluster(&drawing, 'c', drawing.number);
    write_quoted(&drawing, "label", words_for_class(class));
    g_string_append(out, "; style=solid;\n");
    write_machine(&drawing, class->machine);
    close_cluster(&drawing);
    drawing.number++;
  }
  g_string_append(out, "}\n");
}
