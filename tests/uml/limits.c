/* Small files that expand without end are refused. */
#include "tests/uml/tests.h"

enum { LEVELS = 30 };

/* `level` is repeated with $ for its number and # for the next. */
static void expect_refusal(const char *head, const char *level, const char *tail,
                           const char *diagnostic) {
  g_autoptr(GString) text = g_string_new(head);
  for (guint i = 0; i <= LEVELS; i++) {
    for (const char *at = i < LEVELS ? level : tail; *at; at++) {
      if (*at == '$' || *at == '#')
        g_string_append_printf(text, "%u", i + (*at == '#'));
      else
        g_string_append_c(text, *at);
    }
  }
  g_autoptr(TestModel) model = read_unresolved(text->str);
  resolve_wholly(model);
  expect_diagnostic(model, level, diagnostic);
}

static void test_submachines(void) {
  expect_refusal("", "@startuml M$\n[*] --> A\nA : include / M#\nB : include / M#\n@enduml\n",
                 "@startuml M$\n[*] --> A\n@enduml\n", "error: with its submachines, 'M0' adds");
}

static void test_references(void) {
  expect_refusal("", "@startuml s$\na -> b : m\nref over a : s#\nref over a : s#\n@enduml\n",
                 "@startuml s$\na -> b : m\n@enduml\n", "error: the references of");
}

static void test_parts(void) {
  expect_refusal("@startuml\n", "class C$ {\n<<part>> a : C#\n<<part>> b : C#\n}\n",
                 "class C$\n@enduml\n@startuml C$\n[*] --> A\n@enduml\n",
                 "error: *past 10000 objects");
}

static void test_ancestors(void) {
  expect_refusal("@startuml\n", "C# <|-- A$\nC# <|-- B$\nA$ <|-- C$\nB$ <|-- C$\n", "@enduml\n",
                 "error: *more than 2000 ancestors");
}

static void test_constants(void) {
  expect_refusal("@startuml\nclass M {\n", "const k$ : int = k# + k#\n",
                 "const k$ : int = 1\n}\n@enduml\n@startuml M\n[*] --> A\n@enduml\n",
                 "error: *adds more than 500000 operations");
}

/* `piece` is repeated `count` times, with $ for its number. */
static char *repeat(const char *head, const char *piece, guint count, const char *tail) {
  GString *text = g_string_new(head);
  g_auto(GStrv) parts = g_strsplit(piece, "$", -1);
  for (guint i = 0; i < count; i++) {
    g_autofree char *number = g_strdup_printf("%u", i);
    g_autofree char *numbered = g_strjoinv(number, parts);
    g_string_append(text, numbered);
  }
  return g_string_free(g_string_append(text, tail), FALSE);
}

static void expect_text_refused(const char *text, const char *diagnostic) {
  expect_refusal(text, "", "", diagnostic);
}

static void test_copied_texts(void) {
  g_autofree char *inner =
      repeat("@startuml Sub\n[*] --> A : / //", " remark", 150000, "\n@enduml\n@startuml M\n");
  g_autofree char *text = repeat(inner, "state S$ : include / Sub\n", 20, "@enduml\n");
  expect_text_refused(text, "error: with its submachines, 'M' adds * or 16 MB");
}

static void test_values(void) {
  g_autofree char *class = repeat("@startuml\nclass A {\n", "v$ : int[4096] = 0\n", 50, "}\n");
  g_autofree char *text =
      repeat(class, "object a$ <<A>>\n", 50, "@enduml\n@startuml A\n[*] --> S\n@enduml\n");
  expect_text_refused(text, "error: the object 'a48' takes the design past 10000000 values");
}

static void test_variables(void) {
  g_autofree char *text = repeat("@startuml M\n[*] --> S : /", " int v$;", 1001, "\n@enduml\n");
  expect_text_refused(text, "error: *more than 1000 local variables");
}

void add_limit_tests(void) {
  g_test_add_func("/limits/submachines", test_submachines);
  g_test_add_func("/limits/references", test_references);
  g_test_add_func("/limits/parts", test_parts);
  g_test_add_func("/limits/ancestors", test_ancestors);
  g_test_add_func("/limits/constants", test_constants);
  g_test_add_func("/limits/copied-texts", test_copied_texts);
  g_test_add_func("/limits/values", test_values);
  g_test_add_func("/limits/variables", test_variables);
}
