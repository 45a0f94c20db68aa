/* The resolver: each model with the objects, machines or stimuli that it gets. */
#include "tests/uml/tests.h"
#include "uml/spell.h"

#include <string.h>

/* In `diagrams`, "|" starts a diagram and is followed by its name, and "~" ends a line. */
typedef struct {
  const char *diagrams, *summary, *diagnostic;
} Row;

static const Row objects[] = {
    {"| class A {~ b : B~ n : int = 2~}~class B~|A~[*] --> S : / b.go()~|B~[*] --> T~T --> T : go",
     "A(b=B n=2) B() environment()", "warning: *'A.b' has no value; it refers to 'B'"},
    {"| class A {~ b : B~}~|~object a <<A>>~object b1 <<B>>~object b2 <<B>>~a -- b2~"
     "|A~[*] --> S~|B~title B::Main~[*] --> T",
     "a(b=b2) b1() b2() environment()", NULL},
    {"| class A {~ b : B~}~class B~|~object a <<A>>~object b1 <<B>>~object b2 <<B>>~"
     "|A~[*] --> S : / send go to b~|B~[*] --> T",
     "a(b=null) b1() b2() environment()", "warning: 'a.b' is used but is always null"},
    {"| class A {~ next : A~}~|~object a <<A>>~object b <<A>>~object c <<A>>~a --> b : next~b --> "
     "c : next~|A~title A::Main~[*] --> S",
     "a(next=b) b(next=c) c(next=null) environment()", NULL},
    {"| class Car {~<<part>> left : Wheel~<<part>> right : Wheel~}~class Wheel~|Wheel~[*] --> S",
     "Car(left=left right=right) left() right() environment()", NULL},
    {"| abstract class A {~ n : int = 1~}~class B extends A {~ n : int = 2~}~class C extends A~"
     "|A~[*] --> S",
     "B(n=2) C(n=1) environment()", NULL},
    {"| class A {~ shown : Screen~}~class Screen {~ lit : bool~}~|A~[*] --> S : / shown.lit = true",
     "A(shown=Screen) environment() Screen(lit=false)", "warning: *it refers to 'Screen'"},
    {"| class A {~ const N : int = 2~ v : int[N] = N + 1~}~|~object a <<A>>~|A~[*] --> S : / "
     "v[0]++",
     "a(N=2 v=3,3) environment()", NULL},
    {"| class A {~ const M : int = N~ const N : int = M~}~|~object a <<A>>~|A~[*] --> S",
     "a(M=0 N=0) environment()", "error: *depends on itself"},
    {"| class A {~ tries : int~}~|~object a <<A>> {~ trise = 1~}~|A~[*] --> S",
     "a(tries=0) environment()", "error: the slot 'trise' * (did you mean 'tries'?)"},
    {"| class A {~ n : int~}~|~object a <<A>> {~ n = 1~ n = 2~}~|A~[*] --> S : / n++",
     "a(n=2) environment()", "warning: 'a.n' is given another value here"},
    {"| class A extends B~class B extends A~|A~[*] --> S", "A() environment()",
     "error: 'B' is its own ancestor"},
    {"| class A {~ next : A~}~|~object a <<A>>~object b <<A>>~a --> b : next~a --> a : next~"
     "|A~[*] --> S : [next != null]",
     "a(next=b) b(next=null) environment()", "warning: 'a.next' has no room for the object 'a'"},
    {"| class A {~ next : A~}~|~object a <<A>> {~ next = {b, a}~}~object b <<A>>~"
     "|A~[*] --> S : [next != null]",
     "a(next=b) b(next=null) environment()", "warning: 'a.next' has no room for the object 'a'"},
};

static const Row machines[] = {
    {"|M~state B~B --> C~A --> B", "B -> C, A -> B, initial -> A",
     "warning: *starts in the state 'A'"},
    {"|M~[*] --> A : go", "initial -> A", "warning: *cannot wait for an event"},
    {"| class M {~ n : int~ bump() { n++; }~}~|M~[*] --> A~A --> A : bump", NULL,
     "warning: 'bump' has both a method and a trigger"},
    {"|M~state c <<choice>>~[*] --> c", "initial -> c", "warning: *it is read as a state"},
    {"|M~state f <<fork>>~[*] --> f~f --> A~f --> B", "initial -> f, f -> A, f -> B",
     "warning: *cannot be active together"},
    {"|M~state j <<join>>~state P {~state R1 <<region>> {~[*] --> A~}~state R2 <<region>> {~"
     "[*] --> B~}~}~[*] --> P~A --> j : go~B --> j~j --> C",
     "P.initial -> A, P.initial#2 -> B, initial -> P, A -> joining on go, B -> j, j -> C, "
     "joining -> j",
     "warning: *takes only completion transitions"},
    {"|M~state P {~state A~}~[*] --> P", "initial -> P", "warning: *it stays inactive"},
    {"|M~[*] --> A~A --> B : <<local>> go", "initial -> A, A -> B on go",
     "warning: *read as external"},
    {"|M~[*] --> A~A : include / Sub~B : include / Sub~A --> B~|Sub~[*] --> X",
     "A.initial -> A.X, B.initial -> B.X, initial -> A, A -> B", NULL},
    {"|M~[*] --> A~A : include / Sub~|Sub~[*] --> X~X : include / M", NULL,
     "error: *contains that state itself"},
    {"|M~[*] --> A~state A {~[*] --> Idle~}~state B {~[*] --> Idle~}~A --> B", NULL,
     "warning: the initial transition in the state 'B' leads out of it, to the state 'Idle'"},
    {"|M~[*] --> A~A : defer key(3)", NULL, "warning: 'key' is deferred whatever its arguments"},
    {"| class go <<signal>>~class toggle <<signal>>~|M~[*] --> A~A --> A : togle", NULL,
     "error: the trigger 'togle' * (did you mean 'toggle'?)"},
};

static const Row stimuli[] = {
    {"|M~[*] --> A~A --> A : in / send own~A --> A : own", "environment>M:in()", "warning"},
    {"|M~[*] --> A~A --> A : coin(v) [v > 5 or v == 20]",
     "environment>M:coin(5) environment>M:coin(6) environment>M:coin(19) environment>M:coin(20) "
     "environment>M:coin(21)",
     "warning: *only these values of 'v': 5, 6, 19, 20, 21"},
    {"| class M {~ pin : int = 1234~ given : int~}~|M~[*] --> A~A --> A : enter(given) [given == "
     "pin]",
     "environment>M:enter(1233) environment>M:enter(1234) environment>M:enter(1235)", "warning"},
    {"|M~[*] --> A~A --> A : set(on, unread) [on]",
     "environment>M:set(false,0) environment>M:set(true,0)", "warning"},
    {"| class M {~ x : int~{invariant x != 77}~}~|M~[*] --> A~A --> A : set(x)",
     "environment>M:set(76) environment>M:set(77) environment>M:set(78)", "warning"},
    {"| class M {~ motor : Motor~}~class Motor~|M~[*] --> A~A --> A : start / motor.start()",
     "environment>M:start()", "warning"},
    {"|M~[*] --> A~A --> A : key(3)",
     "environment>M:key(2) environment>M:key(3) environment>M:key(4)", "warning"},
    {"| class M {~ const ENTER : int = 13~}~|M~[*] --> A~A --> A : key(ENTER)",
     "environment>M:key(12) environment>M:key(13) environment>M:key(14)", "warning"},
    {"| class Config {~ {static} limit : int = 10~}~|M~[*] --> A~A --> A : v(n) [n > Config.limit]",
     "environment>M:v(10) environment>M:v(11)", "warning"},
    {"|~object m <<M>>~|M~title M::Main~[*] --> A~A --> A : go", "", "warning: nothing sends 'go'"},
    {"|M~[*] --> A~A --> A : put(n) [n > 0] / send done~A --> A : other~"
     "|s~user -> M : 1: put(7)~M -> user : done",
     "user>M:put(7) user>M:other() M>user:done", "warning"},
    {"|M~[*] --> A~A --> A : go~|inner~[-> M : go~|outer~user -> M : go~ref over M : inner",
     "user>M:go() environment>M:go()", "warning"},
};

/* The design is sound in each. */
static const Row scenarios[] = {
    {"|s~user -> Lamp : toogle", NULL, "error: the message 'toogle' * (did you mean 'toggle'?)"},
    {"|s~user -> Lmap : toggle", NULL, "error: the lifeline 'Lmap' * (did you mean 'Lamp'?)"},
    {"|s~participant \"a : Lamp\" as a~participant \"b : Lamp\" as b~a -> b : toggle", NULL,
     "error: the lifeline 'b' * on another lifeline"},
    {"|s~user -> Lamp : toggle~hnote over Lamp : {Drak}", NULL, "error: *(did you mean 'Dark'?)"},
    {"|s~participant \"l : Lmap\" as l~user -> l : toggle", NULL,
     "error: the lifeline 'Lmap' * (did you mean 'Lamp'?)"},
    {"|s~user -> Lamp : explode", NULL, "warning: the message 'explode' names nothing"},
    {"|s~user -> Lamp : toggle~ref over Lamp : t~|t~user -> Lamp : toggle~ref over Lamp : s", NULL,
     "error: 't' refers to 's', whose references do not end"},
};

static TestModel *resolve_row(const char *before, const Row *row) {
  g_autoptr(GString) text = g_string_new(before);
  g_string_append(text, row->diagrams);
  g_string_replace(text, "| ", "|~", 0);
  g_string_replace(text, "|", "@enduml~@startuml ", 0);
  g_string_replace(text, "~", "\n", 0);
  g_string_append(text, "\n@enduml\n");
  TestModel *model = read_unresolved(text->str + strlen("@enduml\n"));
  resolve_wholly(model);
  expect_diagnostic(model, row->diagrams, row->diagnostic);
  return model;
}

static void separate(GString *out, const char *separator) {
  if (out->len > 0 && out->str[out->len - 1] != '(')
    g_string_append(out, separator);
}

static void summarise_objects(GString *out, const UmlModel *model) {
  FOR_EACH (const UmlObject *object, model->objects) {
    separate(out, " ");
    g_string_append_printf(out, "%s(", object->name);
    FOR_EACH (const UmlInitialValue initial, object->initial) {
      const UmlAttribute *attribute = initial.attribute;
      separate(out, " ");
      g_string_append(out, attribute->name);
      for (guint i = 0; i < MAX(attribute->length, 1); i++)
        g_string_append_printf(
            out, "%s%s", i > 0 ? "," : "=",
            uml_spell_value(model->arena, model, attribute->type, initial.values[i]));
    }
    g_string_append_c(out, ')');
  }
}

static void summarise_machine(GString *out, const UmlModel *model) {
  const UmlMachine *machine = model->objects.items[0]->type.referent->machine;
  FOR_EACH (const UmlTransition *transition, machine->transitions) {
    separate(out, ", ");
    g_string_append(out, uml_spell_transition(model->arena, transition));
  }
}

/* Of the last scenario, if there is one. */
static void summarise_stimuli(GString *out, const UmlModel *model) {
  const UmlInteraction *scenario =
      model->interactions.len > 0 ? LIST_LAST(model->interactions) : NULL;
  FOR_EACH (const UmlStimulus stimulus, *(scenario ? &scenario->stimuli : &model->stimuli)) {
    separate(out, " ");
    g_string_append_printf(out, "%s>%s:%s(", stimulus.sender->name, stimulus.receiver->name,
                           stimulus.signal->name);
    for (guint i = 0; i < stimulus.signal->parameters.len; i++) {
      separate(out, ",");
      g_string_append(out, uml_spell_value(model->arena, model,
                                           stimulus.signal->parameters.items[i]->type,
                                           stimulus.arguments[i]));
    }
    g_string_append_c(out, ')');
  }
  for (guint i = 0; scenario && i < scenario->outlets.len; i++) {
    const UmlOutlet *outlet = &scenario->outlets.items[i];
    g_string_append_printf(out, " %s>%s:%s", outlet->sender->name, outlet->receiver->name,
                           outlet->signal->name);
  }
}

typedef struct {
  const Row *rows;
  guint count;
  void (*summarise)(GString *out, const UmlModel *model);
} Table;

static void test_table(const void *data) {
  const Table *table = data;
  for (const Row *row = table->rows; row < table->rows + table->count; row++) {
    g_autoptr(TestModel) model = resolve_row("", row);
    g_autoptr(GString) summary = g_string_new(NULL);
    table->summarise(summary, model->model);
    if (row->summary)
      expect_same_text(row->diagrams, summary->str, row->summary);
  }
}

static void test_faults_of_scenarios_are_their_own(void) {
  for (guint i = 0; i < G_N_ELEMENTS(scenarios); i++) {
    g_autoptr(TestModel) model =
        resolve_row("|Lamp~[*] --> Dark~Dark --> Dark : toggle~", &scenarios[i]);
    g_assert_true(model->is_resolved);
  }
}

static void test_files_agree_by_name(void) {
  g_autoptr(Scratch) scratch = scratch_new();
  scratch_write(scratch, "a.puml", "@startuml\nclass A {\n  n : int = 4\n}\n@enduml\n");
  scratch_write(scratch, "b.ute",
                "model M { class A { signature { attr m : int = n + 1; }\n"
                "  behaviour { states { initial i; simple S; } transitions { i -> S; } } } }\n");
  g_autofree char *first = scratch_path(scratch, "a.puml");
  g_autofree char *second = scratch_path(scratch, "b.ute");
  g_autoptr(TestModel) model = test_model_from_files(STRINGS(first, second), NULL);
  g_autoptr(GString) summary = g_string_new(NULL);
  summarise_objects(summary, model->model);
  g_assert_cmpstr(summary->str, ==, "A(m=5 n=4) environment()");
}

static void test_labels_in_names(void) {
  static const char *const labels[][2] = {
      {"go, stop [a[1] > 0] / x = y / 2", "go, stop [a[1] > 0] / x = y / 2"},
      {"after 5 s ^peer.ping", "after 5 s / ^peer.ping"},
      {"when (x > 0)", "when(x > 0)"},
      {"Transition3", ""}};
  for (guint i = 0; i < G_N_ELEMENTS(labels); i++) {
    g_autoptr(TestModel) test = read_unresolved("@startuml M\nA --> B\n[*] --> A\n@enduml\n");
    UmlModel *model = test->model;
    model->machines.items[0]->transitions.items[0]->name = labels[i][0];
    resolve_wholly(test);
    const UmlMachine *machine = model->objects.items[0]->type.referent->machine;
    expect_same_text(labels[i][0], uml_spell_label(model->arena, machine->transitions.items[0]),
                     labels[i][1]);
  }
}

void add_design_tests(void) {
  static const Table tables[] = {{objects, G_N_ELEMENTS(objects), summarise_objects},
                                 {machines, G_N_ELEMENTS(machines), summarise_machine},
                                 {stimuli, G_N_ELEMENTS(stimuli), summarise_stimuli}};
  g_test_add_data_func("/designs/objects", &tables[0], test_table);
  g_test_add_data_func("/designs/machines", &tables[1], test_table);
  g_test_add_data_func("/designs/stimuli", &tables[2], test_table);
  g_test_add_func("/designs/faults-of-scenarios", test_faults_of_scenarios_are_their_own);
  g_test_add_func("/designs/files-agree-by-name", test_files_agree_by_name);
  g_test_add_func("/designs/labels-in-names", test_labels_in_names);
}
