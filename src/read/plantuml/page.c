#include "src/read/plantuml/page.h"

#include "base/names.h"
#include "src/read/plantuml/markers.h"

#include <cmark.h>
#include <string.h>

/* Between the style of an AsciiDoc block and its text: captions, anchors and attributes. */
enum { MAX_HEADER_LINES = 16 };

G_DEFINE_AUTOPTR_CLEANUP_FUNC(cmark_node, cmark_node_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(cmark_iter, cmark_iter_free)

typedef struct {
  Arena *arena;
  LineList lines;
  cmark_node **blocks; /* per line, the code block of CommonMark that starts there, or NULL */
  guint next;
} Page;

LineList physical_lines(Arena *arena, const char *path, const char *text) {
  LineList lines = {0};
  for (const char *at = text; at;) {
    const char *end = at + strcspn(at, "\n");
    const Line line = {at, {path, lines.len + 1, 1}};
    LIST_PUSH(arena, lines, line_slice(arena, line, at, end));
    at = *end ? end + 1 : NULL;
  }
  return lines;
}

static bool has_line(const Page *page) { return page->next < page->lines.len; }

static Line next_line(const Page *page) { return page->lines.items[page->next]; }

static void take_line(Page *page, Passage *passage) {
  LIST_PUSH(page->arena, passage->lines, next_line(page));
  page->next++;
}

/* ---- Languages ---- */

static PassageKind kind_named(Arena *arena, const char *at) {
  scan_text(&at, "kroki-");
  if (scan_keyword(&at, "plantuml puml uml plantumlcode iuml pu wsd"))
    return PASSAGE_PLANTUML;
  if (scan_keyword(&at, "mermaid"))
    return PASSAGE_MERMAID;
  const char *word = scan_name(arena, &at);
  return word && is_near_miss(word, "plantuml") ? PASSAGE_MISSPELT : PASSAGE_TEXT;
}

/* `plantuml`, `{plantuml}`, `{#id .plantuml}`, `{code-block} plantuml`, `source,plantuml` */
static PassageKind kind_of_info(Arena *arena, const char *info) {
  const char *at = info + strspn(info, " \t{.\"");
  if (scan_keyword(&at, "code-block sourcecode code source"))
    at += strspn(at, " \t},:\"");
  PassageKind kind = kind_named(arena, at);
  for (at = strstr(info, " ."); at && kind == PASSAGE_TEXT && *info == '{';
       at = strstr(at + 1, " ."))
    kind = kind_named(arena, at + 2);
  return kind;
}

/* ":caption: text", with which a directive of Sphinx or MyST may begin */
static bool is_option(const char *text) {
  const char *end = text + (*text == ':');
  while (is_name_char(*end) || *end == '-')
    end++;
  return *text == ':' && end > text + 1 && *end == ':' && (!end[1] || end[1] == ' ');
}

static void drop_options(Passage *passage) {
  LineList *lines = &passage->lines;
  while (lines->len > 0 && is_option(lines->items[0].text))
    *lines = (LineList){.items = lines->items + 1, .len = lines->len - 1};
}

/* ---- Markdown ---- */

typedef struct {
  char mark;
  gsize length; /* 0: no fence */
  const char *info;
} Fence;

static const char *skip_containers(const char *at) {
  for (;;) {
    at += strspn(at, " \t>");
    const char *mark = at + strspn(at, "0123456789");
    if (!*mark || !strchr(mark > at ? ".)" : "-+*", *mark) || !g_ascii_isspace(mark[1]))
      return at;
    at = mark + 1;
  }
}

static Fence fence_at(const char *text) {
  const char *at = skip_containers(text);
  const char marks[] = {*at, '\0'};
  const gsize length = strchr("`~:", *at) ? strspn(at, marks) : 0;
  if (length < 3 || (*at == '`' && strchr(at + length, '`')))
    return (Fence){.info = ""};
  return (Fence){*at, length, skip_blanks(at + length)};
}

static void find_code_blocks(Page *page, cmark_node *document) {
  g_autoptr(cmark_iter) walk = cmark_iter_new(document);
  while (cmark_iter_next(walk) != CMARK_EVENT_DONE) {
    cmark_node *node = cmark_iter_get_node(walk);
    const guint line = (guint)cmark_node_get_start_line(node);
    if (cmark_node_get_type(node) == CMARK_NODE_CODE_BLOCK && line > 0 && line <= page->lines.len)
      page->blocks[line - 1] = node;
  }
}

/* The library does not say whether a block is fenced, but an indented one holds its first line. */
static bool is_fenced(cmark_node *block, Fence fence) {
  return block && fence.mark != ':' &&
         (*cmark_node_get_fence_info(block) ||
          (!*fence.info && fence_at(cmark_node_get_literal(block)).length < fence.length));
}

static bool closes(Fence open, const char *text) {
  const Fence fence = fence_at(text);
  return fence.mark == open.mark && fence.length >= open.length && !*fence.info;
}

/* Whether the next fence from here on could close `open`. */
static bool is_closed_later(const Page *page, Fence open) {
  for (guint i = page->next; i < page->lines.len; i++) {
    if (fence_at(page->lines.items[i].text).length > 0)
      return closes(open, page->lines.items[i].text);
  }
  return false;
}

/* Each line of the block's text is the end of a line of the file. */
static void take_code_block(Page *page, Passage *passage, cmark_node *block, Fence fence) {
  Arena *arena = page->arena;
  const LineList code = physical_lines(arena, NULL, cmark_node_get_literal(block));
  for (guint i = 0; i + 1 < code.len && has_line(page); i++, page->next++) {
    const Line line = next_line(page);
    const gsize length = strlen(line.text);
    const char *start = line.text + length - MIN(length, strlen(code.items[i].text));
    LIST_PUSH(arena, passage->lines, line_slice(arena, line, start, NULL));
    const Fence inner = fence_at(start);
    if (inner.mark == fence.mark && inner.length >= fence.length && !passage->stray_fence &&
        kind_of_info(arena, inner.info) == PASSAGE_PLANTUML)
      passage->stray_fence = &page->lines.items[page->next];
  }
  if (has_line(page) && !page->blocks[page->next] && closes(fence, next_line(page).text))
    page->next++;
  else if (passage->kind == PASSAGE_PLANTUML && is_closed_later(page, fence))
    passage->cut = &page->lines.items[page->next];
}

/* Whether the block is empty, or lacks the @enduml that it calls for. */
static bool is_unfinished(LineList lines) {
  bool has_text = false;
  MarkerKind last = MARKER_NONE;
  FOR_EACH (Line line, lines) {
    const MarkerKind kind = marker_at(line.text).kind;
    last = kind == MARKER_NONE ? last : kind;
    has_text |= *line.text != '\0';
  }
  return !has_text || last == MARKER_START;
}

/* Other dialects have fences where CommonMark has none: indented under an admonition, within
 * HTML, of colons, and round text that is indented less than its list item. */
static void take_loose_fence(Page *page, Passage *passage, Line opening, Fence fence) {
  const bool is_quoted = opening.text[0] == '>';
  for (; has_line(page) && !closes(fence, next_line(page).text); page->next++) {
    const Line line = next_line(page);
    const char *start = line.text + (is_quoted ? strspn(line.text, " >") : 0);
    LIST_PUSH(page->arena, passage->lines, line_slice(page->arena, line, start, NULL));
  }
  page->next += has_line(page);
}

static bool take_fence(Page *page, Passage *passage, bool is_in_diagram) {
  const Line opening = next_line(page);
  const Fence fence = fence_at(opening.text);
  if (fence.length == 0)
    return false;
  cmark_node *block = page->blocks[page->next];
  const bool is_common = is_fenced(block, fence);
  passage->kind = kind_of_info(page->arena, fence.info);
  /* Bare tildes also underline a heading, and a note in a diagram may hold any fence. */
  if (passage->kind == PASSAGE_TEXT &&
      (!is_common || is_in_diagram || (fence.mark == '~' && !*fence.info)))
    return false;
  const guint first = ++page->next;
  if (is_common)
    take_code_block(page, passage, block, fence);
  if (!is_common || (passage->cut && is_unfinished(passage->lines))) {
    *passage = (Passage){.kind = passage->kind, .place = passage->place};
    page->next = first;
    take_loose_fence(page, passage, opening, fence);
  }
  const char *argument = fence.info;
  if ((scan_text(&argument, "{uml}") || scan_text(&argument, "{plantuml}")) && !at_end(argument))
    LIST_PUSH(page->arena, passage->files, skip_blanks(argument));
  if (*fence.info == '{')
    drop_options(passage);
  return true;
}

/* ---- reStructuredText ---- */

/* ".. uml::" or ".. code-block:: plantuml", and what is indented under it */
static bool take_directive(Page *page, Passage *passage) {
  const Line opening = next_line(page);
  const char *at = skip_containers(opening.text);
  const guint column = opening.place.column + (guint)(at - opening.text);
  if (!scan_text(&at, ".. "))
    return false;
  scan_between(page->arena, &at, "|", "|");
  const char *colons = strstr(at, "::");
  passage->kind = colons ? kind_of_info(page->arena, at) : PASSAGE_TEXT;
  if (passage->kind == PASSAGE_TEXT || strchr(at, ':') != colons)
    return false;
  if (kind_named(page->arena, at) != PASSAGE_TEXT && !at_end(colons + 2))
    LIST_PUSH(page->arena, passage->files, skip_blanks(colons + 2));
  page->next++;
  while (has_line(page) && (!*next_line(page).text || next_line(page).place.column > column))
    take_line(page, passage);
  drop_options(passage);
  if (passage->kind == PASSAGE_PLANTUML && passage->files.len == 0 && has_line(page) &&
      is_unfinished(passage->lines) && marker_at(next_line(page).text).kind != MARKER_START)
    passage->cut = &page->lines.items[page->next];
  return true;
}

/* ".. uml:", ".. uml" and "..uml::" are comments or prose, which show no diagram. */
static bool take_misspelt_directive(Page *page, Passage *passage) {
  const Line opening = next_line(page);
  const char *at = opening.text;
  if (!scan_text(&at, "..") || *at == '.' || kind_of_info(page->arena, at) != PASSAGE_PLANTUML)
    return false;
  scan_keyword(&at, "code-block sourcecode code");
  at += strspn(at, ": ");
  scan_name(page->arena, &at);
  at += strspn(at, ": ");
  const bool names_file = strchr(at, '.') && !strchr(at, ' ');
  if (*at && !names_file)
    return false;
  guint end = page->next + 1;
  bool has_text = names_file;
  for (; end < page->lines.len; end++) {
    const Line line = page->lines.items[end];
    if (*line.text && line.place.column <= opening.place.column)
      break;
    has_text |= *line.text != '\0';
  }
  if (!has_text)
    return false;
  passage->kind = PASSAGE_MISSPELT;
  passage->meant = "'.. uml::'";
  page->next++;
  while (page->next < end)
    take_line(page, passage);
  return true;
}

/* ---- AsciiDoc ---- */

static bool is_attribute_list(const char *text) {
  return *text == '[' && g_str_has_suffix(text, "]");
}

static bool is_delimiter(const char *text) {
  const char marks[] = {*text, '\0'};
  return strcmp(text, "--") == 0 ||
         (strlen(text) >= 4 && strchr("-.+", *text) && !text[strspn(text, marks)]);
}

static bool is_block_title(const char *text) { return text[0] == '.' && !is_delimiter(text); }

/* "ifdef::env-github[[source,mermaid]]" gives the block another style on one site. */
static bool is_condition(const char *text) {
  return scan_keyword(&text, "ifdef ifndef endif") && g_str_has_prefix(text, "::");
}

/* "[plantuml, name, svg]" or "[source, plantuml]", above a delimited block or a paragraph */
static bool take_styled_block(Page *page, Passage *passage) {
  const char *text = next_line(page).text;
  if (!is_attribute_list(text) || strchr(text, ']')[1])
    return false;
  const char *style = text + 1 + (text[1] == ',');
  passage->kind = kind_of_info(page->arena, style);
  if (passage->kind == PASSAGE_TEXT || !strchr(",]#%.\"", style[strcspn(style, " ,]#%.\"")]))
    return false;
  guint first = page->next + 1;
  const Line *lines = page->lines.items;
  while (first < MIN(page->lines.len, page->next + MAX_HEADER_LINES) &&
         (!*lines[first].text || is_block_title(lines[first].text) ||
          is_condition(lines[first].text) ||
          (is_attribute_list(lines[first].text) && !strstr(lines[first].text, "->"))))
    first++;
  const bool is_delimited = first < page->lines.len && is_delimiter(lines[first].text);
  /* In Markdown, "[PlantUML]" is a link. */
  if (!is_delimited &&
      (first == page->lines.len || !*lines[first - 1].text || !g_str_has_prefix(style, "plantuml")))
    return false;
  const char *closer = is_delimited ? lines[first].text : "";
  page->next = first + is_delimited;
  while (has_line(page) && strcmp(next_line(page).text, closer) != 0) {
    const char *at = next_line(page).text;
    const char *file = scan_between(page->arena, &at, "include::", "[");
    if (file) {
      LIST_PUSH(page->arena, passage->files, file);
      page->next++;
    } else {
      take_line(page, passage);
    }
  }
  page->next += has_line(page);
  return true;
}

/* "plantuml::file.puml[]" */
static bool take_block_macro(Page *page, Passage *passage) {
  const char *at = next_line(page).text;
  const char *file = scan_between(page->arena, &at, "plantuml::", "[");
  if (!file)
    return false;
  passage->kind = PASSAGE_PLANTUML;
  LIST_PUSH(page->arena, passage->files, file);
  page->next++;
  return true;
}

/* ---- Liquid, Hugo and Org ---- */

typedef struct {
  const char *opening, *closing; /* before the language */
  bool closing_names_it;
} Tags;

/* Passes `mark`, and the '-' with which Liquid trims blanks. */
static bool scan_tag(const char **at, const char *mark) {
  const char *start = skip_containers(*at);
  if (g_ascii_strncasecmp(start, mark, strlen(mark)) != 0)
    return false;
  *at = start + strlen(mark);
  scan_text(at, "-");
  return true;
}

/* The line that closes the block which opens at the next one; 0 if another opens first, or none. */
static guint closing_tag(const Page *page, const Tags *tags) {
  for (guint i = page->next + 1; i < page->lines.len; i++) {
    const char *at = page->lines.items[i].text;
    if (!tags->closing_names_it && scan_tag(&at, tags->closing))
      return i;
    if (!scan_tag(&at, tags->opening))
      continue;
    const bool is_closing = scan_text(&at, tags->closing);
    if (kind_named(page->arena, at) != PASSAGE_TEXT)
      return is_closing ? i : 0;
  }
  return 0;
}

/* "{% plantuml %}", "{{< plantuml >}}" or "#+begin_src plantuml", up to the tag that closes it */
static bool take_tagged_block(Page *page, Passage *passage) {
  static const Tags dialects[] = {{"{%", "end", true},
                                  {"{{<", "/", true},
                                  {"{{%", "/", true},
                                  {"#+begin_src", "#+end_src", false}};
  const Line opening = next_line(page);
  const char *at = opening.text;
  const Tags *tags = dialects;
  while (!scan_tag(&at, tags->opening)) {
    if (++tags == dialects + G_N_ELEMENTS(dialects))
      return false;
  }
  passage->kind = kind_named(page->arena, at);
  const char *word = at;
  /* "endplantuml" is no slip for "plantuml". */
  if (passage->kind == PASSAGE_TEXT || scan_text(&word, "end"))
    return false;
  const guint end = closing_tag(page, tags);
  if (end == 0 && passage->kind == PASSAGE_MERMAID)
    return false;
  /* @startuml begins a diagram without help. */
  for (guint i = page->next + 1; i < MIN(MAX(end, page->next + 2), page->lines.len); i++) {
    if (marker_at(page->lines.items[i].text).kind == MARKER_START)
      return false;
  }
  passage->is_tagged = true;
  const char *source = strstr(at, "src=") ? strstr(at, "src=") : strstr(at, "file=");
  if (source && tags->closing_names_it) {
    source = strchr(source, '=') + 1;
    const char *file = scan_reference(page->arena, &source);
    if (file)
      LIST_PUSH(page->arena, passage->files, file);
  }
  if (end == 0 && passage->files.len == 0 && passage->kind == PASSAGE_PLANTUML) {
    passage->kind = PASSAGE_MISSPELT;
    passage->meant = "to close it with a tag on a line of its own";
  }
  page->next++;
  while (page->next < end)
    take_line(page, passage);
  page->next += end > 0;
  return true;
}

/* ---- The page ---- */

PassageList page_passages(Arena *arena, const char *path, const char *text) {
  Page page = {.arena = arena, .lines = physical_lines(arena, path, text)};
  page.blocks = ARENA_ARRAY(arena, cmark_node *, page.lines.len);
  g_autoptr(cmark_node) document = NULL;
  if (strstr(text, "```") || strstr(text, "~~~")) {
    document = cmark_parse_document(text, strlen(text), CMARK_OPT_DEFAULT);
    find_code_blocks(&page, document);
  }
  PassageList passages = {0};
  Passage prose = {0};
  bool is_in_diagram = false;
  while (has_line(&page)) {
    const Line line = next_line(&page);
    Passage block = {.place = line.place};
    if (take_fence(&page, &block, is_in_diagram) ||
        (!is_in_diagram &&
         (take_directive(&page, &block) || take_styled_block(&page, &block) ||
          take_block_macro(&page, &block) || take_misspelt_directive(&page, &block) ||
          take_tagged_block(&page, &block)))) {
      LIST_PUSH(arena, passages, prose);
      LIST_PUSH(arena, passages, block);
      prose = (Passage){0};
      is_in_diagram = false;
      continue;
    }
    const Marker marker = marker_at(line.text);
    if (marker.kind != MARKER_NONE && marker.at == line.text)
      is_in_diagram = marker.kind == MARKER_START && marker.is_uml;
    take_line(&page, &prose);
  }
  LIST_PUSH(arena, passages, prose);
  return passages;
}
