#include "src/read/sheet.h"

#include "src/read/drawings.h"
#include "src/read/read.h"
#include "src/read/source.h"
#include "src/read/start_event.h"
#include "src/read/typography.h"

struct SheetSource {
  DrawingList drawings;
  DrawingList machines, structures; /* among those */
  Source *whole;                    /* of XMI or UTE */
};

static UmlModel *new_model(Arena *arena) {
  return arena_adopt(arena, uml_model_new(), (GDestroyNotify)uml_model_free);
}

static void read_whole(UmlModel *model, const Sheet *sheet, Diagnostics *diagnostics) {
  read_loaded(model, sheet->source->whole, diagnostics);
  FOR_EACH (UmlMachine *machine, model->machines)
    wait_for_start_events(model, machine);
}

/* A review checks no class diagram, so its faults matter only once a machine needs it. */
static bool is_in_structure(const Sheet *sheet, Place place) {
  DiagramKind kind = DIAGRAM_EMPTY;
  FOR_EACH (Drawing drawing, sheet->source->drawings) {
    const LineList lines = drawing.diagram->lines;
    if (lines.len > 0 && drawing.diagram->place.line <= place.line &&
        place.line <= LIST_LAST(lines).place.line)
      kind = drawing.kind;
  }
  return kind == DIAGRAM_STRUCTURE && g_strcmp0(place.file, sheet->path) == 0;
}

static void read_diagrams(Arena *arena, Sheet *sheet, guint notations, Diagnostics *diagnostics) {
  SheetSource *source = sheet->source;
  g_autoptr(Diagnostics) all = diagnostics_new(false);
  Reader reader = reader_for(sheet->drawn, all);
  find_drawings(&reader, sheet->path, sheet->text, notations, &source->drawings);
  read_drawings(&reader, source->drawings, true);
  FOR_EACH (Drawing drawing, source->drawings) {
    if (drawing.kind == DIAGRAM_STATE)
      LIST_PUSH(arena, source->machines, drawing);
    else if (drawing.kind == DIAGRAM_STRUCTURE)
      LIST_PUSH(arena, source->structures, drawing);
  }
  DiagnosticList raised = {0};
  DiagnosticList kept = {0};
  diagnostics_defer(all, arena, &raised);
  FOR_EACH (Diagnostic *diagnostic, raised) {
    if (!is_in_structure(sheet, diagnostic->place))
      LIST_PUSH(arena, kept, diagnostic);
  }
  diagnostics_raise(diagnostics, &kept);
}

Sheet *sheet_read(Arena *arena, const char *path, Diagnostics *diagnostics) {
  g_autoptr(UmlModel) model = uml_model_new();
  g_autoptr(Diagnostics) loading = diagnostics_new(false);
  g_autoptr(Source) source = source_load(model, path, loading);
  const SourceFormat format = source ? source_format(source) : SOURCE_UNKNOWN;
  if (source && format == SOURCE_UNKNOWN)
    return NULL;
  Sheet *sheet = ARENA_NEW(arena, Sheet);
  *sheet =
      (Sheet){.drawn = arena_adopt(arena, g_steal_pointer(&model), (GDestroyNotify)uml_model_free),
              .source = ARENA_NEW(arena, SheetSource)};
  DiagnosticList raised = {0};
  diagnostics_defer(loading, arena, &raised);
  diagnostics_raise(diagnostics, &raised);
  if (!source)
    return NULL;
  sheet->path = source->path;
  if (format == SOURCE_XMI || format == SOURCE_UTE) {
    sheet->source->whole =
        arena_adopt(arena, g_steal_pointer(&source), (GDestroyNotify)source_free);
    read_whole(sheet->drawn, sheet, diagnostics);
  } else {
    sheet->text = typography_plain(arena, g_array_index(source->texts, SourceText, 0).text);
    read_diagrams(arena, sheet,
                  NOTATION_MERMAID | (format == SOURCE_PLANTUML ? NOTATION_PLANTUML : 0U),
                  diagnostics);
  }
  return sheet;
}

UmlModel *sheet_read_machines(Arena *arena, const Sheet *sheet, IndexList machines,
                              bool with_classes, Diagnostics *diagnostics) {
  UmlModel *model = new_model(arena);
  if (sheet->source->whole) {
    read_whole(model, sheet, diagnostics);
    model->interactions.len = 0;
    guint kept = 0;
    FOR_EACH (guint machine, machines) {
      if (machine < model->machines.len)
        model->machines.items[kept++] = model->machines.items[machine];
    }
    model->machines.len = kept;
    return model;
  }
  DrawingList chosen = {0};
  for (guint i = 0; with_classes && i < sheet->source->structures.len; i++)
    LIST_PUSH(arena, chosen, sheet->source->structures.items[i]);
  FOR_EACH (guint machine, machines)
    LIST_PUSH(arena, chosen, sheet->source->machines.items[machine]);
  Reader reader = reader_for(model, diagnostics);
  read_drawings(&reader, chosen, true);
  return model;
}
