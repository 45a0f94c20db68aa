/* The action language: each text with its resolved form and its diagnostic. */
#include "tests/uml/tests.h"

static const char design[] = "@startuml\n"
                             "enum Color { RED, GREEN }\n"
                             "enum Alarm { OFF, RED }\n"
                             "class Client {\n"
                             "  x : int\n"
                             "  count : int\n"
                             "  größe : int\n"
                             "  ok : bool\n"
                             "  color : Color\n"
                             "  alarm : Alarm\n"
                             "  seen : int[3]\n"
                             "  title : String\n"
                             "  const MAX : int = 2 + 1\n"
                             "  server : Server\n"
                             "  ask(n : int) : int\n"
                             "  <<signal>> tick()\n"
                             "  twice(n : int) : int { return 2 * n; }\n"
                             "  reset() { x = 0; }\n"
                             "  again() { again(); }\n"
                             "}\n"
                             "class Server {\n"
                             "  load : int\n"
                             "  {static} total : int\n"
                             "  <<signal>> request(n : int, urgent : bool)\n"
                             "  <<signal>> stop()\n"
                             "  verify(pin : int) : bool\n"
                             "}\n"
                             "@enduml\n"
                             "@startuml\n"
                             "object \"c : Client\" as c {\n  server = s\n}\n"
                             "object \"s : Server\" as s\n"
                             "@enduml\n"
                             "@startuml Client\n"
                             "Idle --> Idle : ask\n"
                             "Idle --> Idle : tick\n"
                             "[*] --> Idle\n"
                             "@enduml\n"
                             "@startuml Server\n"
                             "[*] --> Up\n"
                             "state Up {\n  [*] --> Busy\n}\n"
                             "state \"Going down\" as down {\n}\n"
                             "Up --> down : request, stop, verify\n"
                             "@enduml\n";

typedef struct {
  const char *text, *resolved, *diagnostic;
} Row;

static const Row guards[] = {
    {"x + count * 2 < 7 && !ok || ok", "((((x + (count * 2)) < 7) && !ok) || ok)", NULL},
    {"x << 1 >>> 2 == (x & 3 | ~x ^ 1)", "(((x << 1) >>> 2) == ((x & 3) | (~x ^ 1)))", NULL},
    {"x - 1 - count > 0", "(((x - 1) - count) > 0)", NULL},
    {"x = 1 and not count <> 2 or self.ok", "(((x == 1) && !(count != 2)) || ok)", NULL},
    {"ok implies x ≥ 1", "(!ok || (x >= 1))", NULL},
    {"(ok ? 1 : x > 0 ? 2 : 3) == x", "((ok ? 1 : ((x > 0) ? 2 : 3)) == x)", NULL},
    {"x == -2147483648 + 0x10 + 0b11 + 1_0L", "(x == -2147483619)", NULL},
    {"x == -7 / 2 + 2147483647 + 4", "(x == -2147483648)", NULL},
    {"x == 1 / 0", "(x == (1 / 0))", NULL},
    {"x < MAX && x < Client.MAX", "((x < 3) && (x < 3))", NULL},
    {"RED == alarm && color != Color::RED", "((RED == alarm) && (color != RED))", NULL},
    {"color = #GREEN # a comment", "(color == GREEN)", NULL},
    {"seen[x] < seen.length", "(seen[x] < 3)", NULL},
    {"this->server.load < Server.total", "(server.load < Server::total)", NULL},
    {"größe > `count` /* of items */ // so far", "(größe > count)", NULL},
    {"n > 0 && server != null", "(($n > 0) && (server != null))", NULL},
    {"[ server.in(Up.Busy) ]", "server in Busy", NULL},
    {"server.oclInState(Going down) == s.inState(down)",
     "(server in Going down == s in Going down)", NULL},
    {"twice(x) > 2", "((2 * x) > 2)", NULL},
    {"bool low = x < 3;\nif (ok) return low;\nreturn false;", "(ok ? (x < 3) : false)", NULL},
    {"else", "else", NULL},
    {" ", "", NULL},
    {"x ~= 0", "(x != 0)", NULL},
    {"#tries < 3", "?", "warning: *not in the action language"},
    {"ok /* && x > 0", "?", "warning: *not in the action language"},
    {"the card is valid", "?", "warning: the guard of the transition 'Idle -> Idle' is not"},
    {"x > 0 && ready()", "?", "warning: *may be true or false: 'ready' is not declared"},
    {"title == \"a\"", "(title == \"a\")", NULL},
    {"title < \"a\"", "?", "warning: *is of the type 'String'"},
    {"x > 0.5", "?", "warning: *not in the action language"},
    {"x > 4294967296", "?", "warning: *not in the action language"},
    {"count2 > 0", "?", "warning: *'count2' is not declared"},
    {"cuont > 0", "?", "error: *'cuont' is not declared (did you mean 'count'?)"},
    {"color == GREN", "?", "error: *(did you mean 'GREEN'?)"},
    {"server.laod > 0", "?", "error: *(did you mean 'load'?)"},
    {"server.in(Bsuy)", "?", "error: *(did you mean 'Busy'?)"},
    {"x + 1", "?", "error: *'x + 1' is an integer, where a boolean is needed"},
    {"color == alarm", "?", "error: *a literal of 'Alarm', where a literal of 'Color'"},
    {"seen > 0", "?", "error: *'seen' is an array"},
    {"x[0] > 0", "?", "error: *'x' is no array"},
    {"choose(0, 1) == x", "?", "error: *only a statement"},
};

static const Row effects[] = {
    {"x++; --count; x *= 2; ok := true",
     "{x = (x + 1); count = (count - 1); x = (x * 2); ok = true}", NULL},
    {"x = 1\ncount = 2, seen[1] = 3", "{x = 1; count = 2; seen[1] = 3}", NULL},
    {"if (ok) x = 1 else if (x > 0) {} else x = 2;",
     "if ok {x = 1 else if (x > 0) {{} else x = 2}}", NULL},
    {"assert(x > 0); trace(\"a \\\"b\\\"\")", "{assert (x > 0); trace a \"b\"}", NULL},
    {"int y = x; { var y = ok; ok = y; } x = y", "{$y#1 = x; {$y#2 = ok; ok = $y#2}; x = $y#1}",
     NULL},
    {"x = choose(1, MAX)", "x = choose(1, 3)", NULL},
    {"either { x = 1; } or { } or { x = 2; }", "{x = 1 :: {} :: x = 2}", NULL},
    {"x = 1; :: x = 2; || x = 3;", "{x = 1 :: {{x = 2; x = 3} :: {x = 3; x = 2}}}", NULL},
    {"send request(n, true) to server", "server!request($n, true)", NULL},
    {"server.stop; ^server.stop(); server.stop().send(); send new stop() to s",
     "{server!stop(); server!stop(); server!stop(); s!stop()}", NULL},
    {"server.request(urgent => ok, n => 2)", "server!request(2, ok)", NULL},
    {"tick(); ^tick", "{this!tick(); this!tick()}", NULL},
    {"send stop", "s!stop()", "warning: *it goes to 's', the only object that takes it"},
    {"send beep(x)", "environment!beep(x)", "warning: *since no object takes it"},
    {"ok = server.verify(x)", "ok = server.verify(x)", NULL},
    {"if (!server.verify(1)) x = 0", "{$result#1 = server.verify(1); if !$result#1 {x = 0}}", NULL},
    {"reset(); x = twice(count)", "{{x = 0}; {$n#1 = count; x = (2 * $n#1)}}", NULL},
    {"return n + 1", "return ($n + 1)", NULL},
    {"if (ok) return 1; return 2;",
     "{$returned#1 = false; {if ok {{return 1; $returned#1 = true}}; "
     "if !$returned#1 {{return 2; $returned#1 = true}}}}",
     NULL},
    {"; // nothing", "", NULL},
    {"x = 1; std::cout << \"a; x = 2;\" << x; x = 3", "{x = 1; x = 3}",
     "warning: 'std::cout << *' in the effect of * does nothing"},
    {"while (more())\n  x--;\ncount = 1", "count = 1", "warning: 'while (more()) x--;'"},
    {"while (x > 0) x--;", "", "error: *the loop cannot be bounded"},
    {"for (;;) { count++; } ok = true", "ok = true", "warning: 'for "},
    {"open the door\nx = 1", "x = 1", "warning: 'open the door'"},
    {"if (*p == 1) x = 1;", "if ? {x = 1}", "warning: *may be true or false"},
    {"int y = rand(); if (y > 0) x = 1;", "if ? {x = 1}",
     "warning: *the value of 'y' is not known"},
    {"again()", "{}", "warning: *methods cannot be recursive"},
    {"ask(1)", "", "warning: *'ask' has no method"},
    {"server.stopp()", "", "error: *(did you mean 'stop'?)"},
    {"sever.stop()", "", "error: *(did you mean 'server'?)"},
    {"server.stop(1)", "", "error: *'stop' takes 0 arguments, not 1"},
    {"server.request(ok, ok)", "", "error: *'ok' is a boolean, where an integer is needed"},
    {"x = ok; ok = 1", "", "error: *'ok' is a boolean*error: *'1' is an integer"},
    {"server = this", "", "error: *a reference to 'Client', where a reference to 'Server'"},
    {"seen[choose(0, 2)]++", "", "error: *would be chosen twice"},
    {"x = x + twice(choose(0, 2))", "", "error: *in a variable first"},
    {"MAX = 4", "", "error: *'MAX' is a constant"},
    {"x = choose(0, x)", "", "error: *must be constant"},
    {"a(); b(); d(); e(); f(); cuont = 1; ok = 1", "", "warning: *(did you mean 'count'?)"},
};

static const Row formulas[] = {
    {"c.x < 3", "invariant (c.x < 3)", NULL},
    {"load == 0 or in(Idle)", "invariant ((s.load == 0) || c in Idle)", NULL},
    {"AG not deadlock and c.ok", "invariant (!deadlock && c.ok)", NULL},
    {"EF Server.in(Busy)", "reachable s in Busy", NULL},
    {"[] (c.ok -> <> c.x > 1)", "ltl G (!c.ok || F (c.x > 1))", NULL},
    {"G F c.ok -> c.ok U deadlock", "ltl (!G F c.ok || (c.ok U deadlock))", NULL},
    {"G (c.ok or deadlock) implies c.x == 0", "ltl G (!(c.ok || deadlock) || (c.x == 0))", NULL},
    {"G (c.ok implies c.x > 0) or deadlock", "ltl (G (!c.ok || (c.x > 0)) || deadlock)", NULL},
    {"c.ok W deadlock", "ltl ((c.ok U deadlock) || G c.ok)", NULL},
    {"context Client inv small: c.x < 3", "invariant (c.x < 3)", NULL},
    {"AG (c.ok implies AF deadlock)", "", "warning: *of CTL, only"},
    {"X c.ok", "", "warning: *no next-step operator"},
    {"response time is short", "", "warning: the constraint * is not checked"},
    {"(G c.ok) == c.ok", "ltl ", "error: *cannot lie under '=='"},
    {"c.cuont > 0", "invariant ", "error: *(did you mean 'count'?)"},
};

typedef enum { AS_GUARD, AS_EFFECT, AS_FORMULA } Position;

static void add_property(UmlModel *model, const char *text) {
  UmlProperty *property = ARENA_NEW(model->arena, UmlProperty);
  property->formula.text = text;
  LIST_PUSH(model->arena, model->properties, property);
}

static void check_row(const Row *row, Position position) {
  static const char *const kinds[] = {"invariant ", "reachable ", "ltl "};
  g_autoptr(TestModel) test = read_unresolved(design);
  UmlModel *model = test->model;
  UmlTransition *drawn = model->machines.items[0]->transitions.items[0];
  if (position == AS_FORMULA)
    add_property(model, row->text);
  else
    *(position == AS_GUARD ? &drawn->guard.text : &drawn->effect.text) = row->text;
  resolve_wholly(test);
  const UmlTransition *transition =
      model->objects.items[0]->type.referent->machine->transitions.items[0];
  g_autoptr(GString) resolved = g_string_new(NULL);
  print_action_expr(resolved, model, transition->guard.expr);
  print_action_stmt(resolved, model, transition->effect.stmt);
  FOR_EACH (const UmlProperty *property, model->properties) {
    g_string_append(resolved, kinds[property->kind]);
    print_action_expr(resolved, model, property->formula.expr);
  }
  expect_same_text(row->text, resolved->str, row->resolved);
  expect_diagnostic(test, row->text, row->diagnostic);
  if (position == AS_FORMULA)
    g_assert_true(test->is_resolved); /* its errors are its own */
}

static void test_guards(void) {
  for (guint i = 0; i < G_N_ELEMENTS(guards); i++)
    check_row(&guards[i], AS_GUARD);
}

static void test_effects(void) {
  for (guint i = 0; i < G_N_ELEMENTS(effects); i++)
    check_row(&effects[i], AS_EFFECT);
}

static void test_formulas(void) {
  for (guint i = 0; i < G_N_ELEMENTS(formulas); i++)
    check_row(&formulas[i], AS_FORMULA);
}

static void test_position_of_an_error(void) {
  g_autoptr(TestModel) test = read_unresolved(design);
  test->model->machines.items[0]->transitions.items[0]->effect =
      (UmlBehavior){.text = "x = 1;\n  größe = cuont;", .place = {"m.ute", 10, 8}};
  resolve_wholly(test);
  const Diagnostic *error = test->diagnostics->all.items[0];
  g_assert_cmpuint(error->place.line, ==, 11);
  g_assert_cmpuint(error->place.column, ==, 11);
  g_assert_cmpstr(error->excerpt, ==, "größe = cuont;");
  g_assert_cmpstr(error->excerpt + error->excerpt_offset, ==, "cuont;");
  g_assert_cmpuint(error->excerpt_length, ==, 5);
}

static void test_deep_texts_are_refused(void) {
  static const char *const rounds[] = {"(", "!", "x+", "{", "if(ok)", "twice(", "server.", "ok?1:"};
  for (guint i = 0; i < G_N_ELEMENTS(rounds); i++) {
    g_autoptr(GString) text = g_string_new(*rounds[i] == '{' || *rounds[i] == 'i' ? "" : "x = ");
    for (guint depth = 0; depth < 20000; depth++)
      g_string_append(text, rounds[i]);
    g_string_append(text, "x");
    check_row(&(Row){text->str, "", "error: *nested more than 400 deep"}, AS_EFFECT);
  }
}

void add_action_tests(void) {
  g_test_add_func("/actions/guards", test_guards);
  g_test_add_func("/actions/effects", test_effects);
  g_test_add_func("/actions/formulas", test_formulas);
  g_test_add_func("/actions/position-of-an-error", test_position_of_an_error);
  g_test_add_func("/actions/deep-texts-are-refused", test_deep_texts_are_refused);
}
