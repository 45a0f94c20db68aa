#include "src/export/uppaal/drawing.h"

#include "src/export/uppaal/labels.h"
#include "src/export/words.h"

/* In UPPAAL's pixels, but for the characters of a line. */
enum { CHARACTER = 8, LINE = 17, GAP = 34, COLUMN_GAP = 3 * GAP, LONGEST_LINE = 60 };

#define UNREACHED G_MAXUINT

typedef struct {
  const Symbols *symbols;
  const Template *template;
  Arena *arena;
  TemplateDrawing drawing;
  IndexList *outgoing; /* by location */
  guint *columns;      /* likewise */
} Drafter;

/* Breaks long lines at blanks. */
static const char *wrapped(Arena *arena, const char *text) {
  char *copy = arena_adopt(arena, g_utf8_make_valid(text, -1), g_free);
  char *blank = NULL;
  for (char *at = copy, *line = copy; *at; at++) {
    if (*at == ' ')
      blank = at;
    if (*at == '\n' || (at - line >= LONGEST_LINE && blank)) {
      line = *at == '\n' ? at : blank;
      *line++ = '\n';
      blank = NULL;
    }
  }
  return copy;
}

/* Puts a label at `pen`, which it moves down. Returns its width. */
static gint add_label(Arena *arena, LabelList *labels, Point *pen, const char *kind,
                      const char *text) {
  if (!*text)
    return 0;
  LIST_PUSH(arena, *labels, ((Label){kind, wrapped(arena, text), *pen}));
  g_auto(GStrv) lines = g_strsplit(LIST_LAST(*labels).text, "\n", -1);
  gint width = 0;
  for (char **line = lines; *line; line++) {
    width = MAX(width, CHARACTER * (gint)strlen(*line));
    pen->y += LINE;
  }
  return width;
}

/* Returns the point below and to the right of all that it has drawn. */
static Point draw_edge(const Drafter *drafter, guint number, Point start) {
  Arena *arena = drafter->arena;
  const Edge *edge = &drafter->template->edges.items[number];
  DrawnEdge *drawn = &drafter->drawing.edges[number];
  const char *const texts[][2] = {
      {"comments", edge->name ? words_on_one_line(arena, edge->name) : ""},
      {"guard", spell_guard(drafter->symbols, edge)},
      {"synchronisation", spell_sync(drafter->symbols, edge)},
      {"assignment", spell_updates(drafter->symbols, edge)},
  };
  Point pen = start;
  gint width = GAP;
  for (guint i = 0; i < G_N_ELEMENTS(texts); i++) {
    const gint own = add_label(arena, &drawn->labels, &pen, texts[i][0], texts[i][1]);
    width = MAX(width, own);
  }
  const gint right = start.x + width;
  LIST_PUSH(arena, drawn->nails, ((Point){start.x, pen.y}));
  LIST_PUSH(arena, drawn->nails, ((Point){right, pen.y}));
  if (drafter->columns[edge->to] <= drafter->columns[edge->from]) {
    LIST_PUSH(arena, drawn->nails, ((Point){right, pen.y + LINE}));
    LIST_PUSH(arena, drawn->nails, ((Point){start.x - GAP, pen.y + LINE}));
  }
  return (Point){right, pen.y + GAP};
}

/* Likewise. */
static Point draw_location(const Drafter *drafter, guint number, Point corner) {
  Arena *arena = drafter->arena;
  const Location *location = &drafter->template->locations.items[number];
  DrawnLocation *drawn = &drafter->drawing.locations[number];
  drawn->name = (Label){"name", location->name, corner};
  Point pen = {corner.x, corner.y + LINE};
  const gint width = add_label(arena, &drawn->labels, &pen, "invariant",
                               spell_invariant(drafter->symbols, location));
  drawn->at = (Point){corner.x + LINE, pen.y + LINE};
  Point end = {corner.x + MAX(width, CHARACTER * (gint)strlen(location->name)), drawn->at.y};
  FOR_EACH (const guint edge, drafter->outgoing[number]) {
    const Point own = draw_edge(drafter, edge, (Point){drawn->at.x + 2 * GAP, end.y});
    end = (Point){MAX(end.x, own.x), own.y};
  }
  return (Point){end.x, end.y + GAP};
}

/* Gives each location its column, and returns them from left to right. */
static IndexList arrange(const Drafter *drafter) {
  const Template *template = drafter->template;
  for (guint i = 1; i < template->locations.len; i++)
    drafter->columns[i] = UNREACHED;
  for (guint i = 0; i < template->edges.len; i++)
    LIST_PUSH(drafter->arena, drafter->outgoing[template->edges.items[i].from], i);
  IndexList order = {0};
  LIST_PUSH(drafter->arena, order, 0);
  FOR_EACH (const guint location, order) {
    FOR_EACH (const guint edge, drafter->outgoing[location]) {
      const guint target = template->edges.items[edge].to;
      if (drafter->columns[target] != UNREACHED)
        continue;
      drafter->columns[target] = drafter->columns[location] + 1;
      LIST_PUSH(drafter->arena, order, target);
    }
  }
  return order;
}

TemplateDrawing draw_template(const Symbols *symbols, const Template *template) {
  Arena *arena = symbols->network->arena;
  const guint count = template->locations.len;
  const Drafter drafter = {symbols,
                           template,
                           arena,
                           {ARENA_ARRAY(arena, DrawnLocation, count),
                            ARENA_ARRAY(arena, DrawnEdge, template->edges.len)},
                           ARENA_ARRAY(arena, IndexList, count),
                           ARENA_ARRAY(arena, guint, count)};
  const IndexList order = arrange(&drafter);
  Point corner = {0, 0};
  gint right = 0;
  guint column = 0;
  FOR_EACH (const guint location, order) {
    if (drafter.columns[location] != column)
      corner = (Point){right + COLUMN_GAP, 0};
    column = drafter.columns[location];
    const Point end = draw_location(&drafter, location, corner);
    right = MAX(right, end.x);
    corner.y = end.y;
  }
  return drafter.drawing;
}
