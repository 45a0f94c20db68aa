/* Random designs with identical objects, made to mislead symmetry and partial-order reduction. The
 * members pass their identities about as references, as numbers and as bits. In some designs one
 * slot, guard or loop tells them apart, and only a few runs show it. */
#include "tests/random/generate.h"

enum { CLAIMS = 10, NAMED_CLAIMS = 3, SWEPT_VALUES = 27 };

/* `$first`, `$second` and `$last` name members, and `$all` lists them. */
static const Rule crowd_rules[] = {
    {"bit", 1, "0", {ALWAYS}},
    {"bit", 1, "1", {ALWAYS}},
    {"small", 2, "$bit", {ALWAYS}},
    {"small", 1, "2", {ALWAYS}},
    {"is", 2, "==", {ALWAYS}},
    {"is", 1, "!=", {ALWAYS}},
    {"state", 1, "Idle", {ALWAYS}},
    {"state", 1, "Waiting", {ALWAYS}},
    {"state", 2, "Busy", {ALWAYS}},
    {"state", 2, "Over", {ALWAYS}},
    {"member", 1, "$first", {ALWAYS}},
    {"member", 1, "$second", {ALWAYS}},
    {"member", 1, "$last", {ALWAYS}},
    {"mark", 2, "level = 1", {ALWAYS}},
    {"mark", 1, "level = 1 - level", {ALWAYS}},
    {"mark", 1, "total = (total + 1) % 2", {STATICS}},
    {"mark", 1, "assert level == 0; level = 1", {ALWAYS}},

    /* What a hub does with a reference `by` */
    {"keep", 2, "chosen.add(by)", {ALWAYS}},
    {"keep", 1, "chosen.remove(by)", {ALWAYS}},
    {"keep", 2, "holder = by", {ALWAYS}},
    {"keep", 1, "line[1] = line[0]; line[0] = by", {ALWAYS}},
    {"keep", 1, "k = by == holder ? 1 : 0; holder = by", {ALWAYS}},
    {"keep", 1, "seen[by.id] = !seen[by.id]", {ALWAYS}},
    {"keep", 1, "k = exists(x : all | x.level == 1) ? 1 : 0", {ALWAYS}},
    {"keep", 3, "if ($odd_one) k = 1", {FLAWED}},
    {"keep",
     1,
     "for (x : all) if (x == by || chosen.contains(x)) holder = x; chosen.add(by)",
     {FLAWED}},
    {"odd_one", 1, "by == $member", {ALWAYS}},
    {"odd_one", 1, "by == all[$bit] && chosen.isEmpty()", {ALWAYS}},
    {"odd_one", 1, "holder != null && by.id < holder.id", {ALWAYS}},
    {"odd_one", 1, "by.is_odd", {ALWAYS}},
    {"odd_one", 1, "holder == $member", {ALWAYS}},
    {"answer", 5, "by.grant()", {ALWAYS}},
    {"answer", 1, "either { by.grant() } or { by.poke(1) }", {ALWAYS}},
    {"answer", 1, "if (!chosen.isEmpty()) choose(chosen).grant()", {ALWAYS}},
    {"answer", 1, "if (chosen.size() >= 2) { chosen.grant(); chosen.clear(); }", {ALWAYS}},
    {"answer", 1, "if (line[1] != null) line[1].poke(k); by.grant()", {ALWAYS}},
    {"answer", 1, "if (holder != null) holder.grant()", {ALWAYS}},
    {"answer", 1, "for (x : chosen) if (x != by) x.poke(k); by.grant()", {ALWAYS}},
    {"answer", 2, "for (x : chosen) { x.poke(1); break; } by.grant()", {FLAWED}},
    {"answer", 2, "int n = 0; for (x : chosen) { x.poke(n); n = 1; } by.grant()", {FLAWED}},
    {"answer", 2, "if ($odd_one) by.poke(1); by.grant()", {FLAWED}},

    /* ... and with a number `i` */
    {"file", 3, "seen[i] = true", {ALWAYS}},
    {"file", 1, "seen[i] = !seen[i]", {ALWAYS}},
    {"file", 2, "mask |= 1 << i", {ALWAYS}},
    {"file", 1, "mask ^= 1 << i", {ALWAYS}},
    {"file", 1, "holder = all[i]", {ALWAYS}},
    {"file", 1, "if (who == i) k = 1; who = i", {ALWAYS}},
    {"file", 2, "if (i > who && who >= 0) k = 1; who = i", {FLAWED}},
    {"file", 2, "seen[i] = true; if (seen[0] && !seen[1]) k = 1", {FLAWED}},
    {"file", 2, "seen[i] = true; if (i == $small && seen[(i + 1) % N]) k = 1", {FLAWED}},
    {"file", 1, "mask |= 1 << i; if (mask == 3) k = 1", {FLAWED}},
    {"reply", 4, "all[i].grant()", {ALWAYS}},
    {"reply", 1, "all[i].poke(k); all[i].grant()", {ALWAYS}},
    {"reply", 1, "if (mask == (1 << N) - 1) all.grant()", {ALWAYS}},
    {"reply", 1, "if (forall(j : 0..N - 1 | seen[j])) all.grant()", {ALWAYS}},
    {"reply", 2, "if (count(j : 0..N - 1 | Node.flags[j]) > 1) k = 1; all[i].grant()", {ALWAYS}},
    {"reply", 1, "if (who >= 0) all[who].grant()", {ALWAYS}},
    {"reply", 1, "all[(i + 1) % N].grant()", {FLAWED}},
    {"reply", 1, "for (j : 0..N - 1) if (seen[j]) { all[j].grant(); break; }", {FLAWED}},

    /* What a member does */
    {"request", 3, "hub.ask(this)", {ALWAYS}},
    {"request", 2, "hub.tell(id)", {ALWAYS}},
    {"request", 1, "level = hub.draw(); hub.ask(this)", {ALWAYS}},
    {"request", 1, "flags[id] = true; hub.tell(id)", {ALWAYS}},
    {"request", 1, "if (is_odd) level = 1; hub.ask(this)", {FLAWED}},
    {"request", 1, "hub.tell(is_odd ? 0 : id)", {FLAWED}},
    {"others", 3, "for (x : peers) if (x != this) x.ping(this)", {ALWAYS}},
    {"others", 3, "choose(x : peers | x != this).ping(this)", {ALWAYS}},
    {"others", 2, "for (x : peers) if (x != this) { x.ping(this); break; }", {FLAWED}},
    {"others", 1, "for (x : peers) if (x.id > id) x.ping(this)", {FLAWED}},
    {"vote", 3, "partner = by; by.pong(this)", {ALWAYS}},
    {"vote", 1, "by.pong(this)", {ALWAYS}},
    {"vote", 2, "if (heard[by.id]) level = 1; heard[by.id] = true; by.pong(this)", {ALWAYS}},
    {"vote", 1, "level = by.in(Waiting) ? 0 : 1; by.pong(this)", {ALWAYS}},
    {"vote", 1, "either { partner = by; by.pong(this) } or { level = 1 }", {ALWAYS}},
    {"vote", 1, "friends.add(by); by.pong(this)", {ALWAYS}},
    {"vote", 2, "if (by.id < id) level = 1; by.pong(this)", {FLAWED}},
    {"vote", 1, "if (!is_odd) partner = by; by.pong(this)", {FLAWED}},
    {"vote", 1, "if (by == peers[0]) level = 1; partner = by; by.pong(this)", {FLAWED}},
    {"note", 2, "hub.note(level)", {ALWAYS}},
    {"note", 3, "hub.note($bit)", {ALWAYS}},
    {"note", 1, "hub.note(is_odd ? 1 : 0)", {ALWAYS}},
    {"note", 1, "hub.note(0); hub.note(1)", {ALWAYS}},
    {"note", 3, "hub.note(id)", {ALWAYS}},
    {"note", 6, "hub.note(id)", {FLAWED}},
    {"deed", 3, "$note", {ALWAYS}},
    {"deed", 2, "$mark", {ALWAYS}},
    {"peek", 1, "level = hub.k % 2", {ALWAYS}},
    {"peek", 1, "level = hub.in(Held) ? 1 : 0", {ALWAYS}},
    {"peek", 1, "if (hub.k == 1 + $bit) level = 1", {ALWAYS}},
    {"wake", 5, "after(1 s)", {ALWAYS}},
    {"wake", 1, "", {ALWAYS}},
    {"wake", 1, "grant", {ALWAYS}},

    /* Properties */
    {"test", 5, "x.in($state)", {ALWAYS}},
    {"test", 1, "!x.in($state)", {ALWAYS}},
    {"test", 2, "(x.in($state) && x.level == $bit)", {ALWAYS}},
    {"test", 2, "$relation", {ALWAYS}},
    {"fact", 4, "count(x : Node | $test) == $small", {ALWAYS}},
    {"fact", 2, "exists(x : Node | $test && $test)", {ALWAYS}},
    {"fact", 2, "forall(x : Node | $test || $test)", {ALWAYS}},
    {"fact", 1, "sum(x : Node | x.level) == $small", {ALWAYS}},
    {"fact", 1, "exists(x, y : Node | x != y && $test && y.in($state))", {ALWAYS}},
    {"fact", 1, "exists(x, y : Node | x.id < y.id && $test && y.in($state))", {FLAWED}},
    {"fact", 3, "$outlook", {ALWAYS}},
    {"claim", 3, "$fact && $fact", {ALWAYS}},
    {"claim", 1, "$fact && $fact && $outlook", {ALWAYS}},
    {"named", 3, "$member.in($state) && $fact", {ALWAYS}},
    {"named", 1, "$member.level == 1 && $fact", {ALWAYS}},
    {"named", 2, "exists(x : {$member} | $test && $test) && $fact", {ALWAYS}},
    {"named", 2, "$first.in($state) && $last.in($state) && $fact", {ALWAYS}},
    {"named", 1, "$second.level > $first.level && $fact", {ALWAYS}},
    {"census", 1, "count(x : Node | x.in($state)) + 5 * count(x : Node | x.level == 1)", {ALWAYS}},
    {"census", 1, "count(x : Node | x.in($state)) + 5 * count(x : Node | $test)", {ALWAYS}},
    {"profile", 1, "$first.level + 2 * $last.level + 4 * count(x : {$second} | $test)", {ALWAYS}},
    {"formula", 2, "named_live: G ($first.in($state) implies F $first.in($state))", {ALWAYS}},
    {"formula", 1, "named_live: !$last.in(Busy) W ($fact)", {ALWAYS}},
    {"formula", 1, "live: forall(x : Node | G (x.in(Waiting) implies F ($test)))", {ALWAYS}},
    {"formula", 1, "live: G F ($fact)", {ALWAYS}},
    {"formula", 1, "live: F G !($fact)", {ALWAYS}},
    {"formula", 2, "live: G (($fact) implies F ($fact))", {ALWAYS}},
    {"matching", 1, " <<anywhere>>", {ALWAYS}},
    {"matching", 2, " <<anywhere, partial>>", {ALWAYS}},
    {.symbol = NULL},
};

/* It is written with its chance, in percent. A list ends with a line of no text. */
typedef struct {
  guint percent;
  const char *text;
} Line;

#define LINES(...) ((const Line[]){__VA_ARGS__, {0, NULL}})
#define TEXTS(...) ((const char *const[]){__VA_ARGS__, NULL})

typedef struct {
  const char *name;
  guint weight, least_members, most_members;
  const Line *hub, *node;       /* a design without a hub has no lines for it */
  const char *const *relations; /* what a property may say of a member `x`, */
  const char *const *outlooks;  /* and of the rest */
  const char *const *measures;  /* numbers that tell much of a run, and read little */
  const char *const *stories;   /* about the lifelines `a` and `b`, which are members */
} Topology;

static const Topology topologies[] = {
    {"clients of a hub", 9, 3, 4,
     LINES({100, "[*] --> Free"}, {100, "Free --> Held : ask / $keep; $answer"},
           {100, "Free : tell / $file; $reply"}, {50, "Free : draw / k = 1 - k; return k"},
           {70, "Free : draw / return k"}, {50, "Held : defer draw"}, {75, "Held --> Free : done"},
           {30, "Held --> Free : after(1 s)"}, {40, "Held : ask / $keep; $answer"},
           {60, "Held : defer ask"}, {15, "Free : done / holder = null; chosen.clear()"},
           {20, "Free : done [k == 1] / assert holder == null"}, {85, "Free : end"},
           {70, "Held : end"}),
     LINES({100, "[*] --> Idle"}, {100, "Idle --> Waiting : after(1 s) / $request"},
           {100, "Waiting --> Busy : grant"}, {15, "Busy : entry / $peek"},
           {100, "Busy --> Over : / hub.done()"}, {15, "Busy --> Idle : / hub.done()"},
           {60, "Waiting : poke(n) [n == 1] / $mark"}, {40, "Over : poke(n) [n == $bit] / $mark"},
           {15, "Waiting --> Over : [hub.k == 1]"}, {90, "Over : end"}, {50, "Waiting : end"}),
     TEXTS("hub.holder $is x", "hub.chosen.contains(x)", "hub.seen[x.id]", "hub.line[1] == x"),
     TEXTS("hub.k == 1", "hub.in(Held)", "hub.chosen.size() == $small"),
     TEXTS("$census", "$profile", "hub.chosen.size() + 5 * hub.k + (hub.in(Held) ? 10 : 0)"),
     TEXTS("a -> hub : ask(_)\nhub -> a : grant\n",
           "a -> hub : ask(_)\ngroup assert\nhub -> a : grant\nend\n",
           "hub -> a : grant\nhub -> b : grant\nhnote over hub : {hub.k == $bit}\n",
           "a -> hub : tell(_)\ngroup neg\nhub -> a : poke(1)\nend\n")},
    {"peers that all talk to all", 5, 3, 3, NULL,
     LINES({100, "[*] --> Idle"},
           {100, "Idle --> Waiting : after(1 s) [total < 2] / total++; $others"},
           {100, "Idle --> Over : ping / $vote"}, {100, "Waiting --> Busy : pong"},
           {15, "Waiting : pong [!heard[by.id]] / heard[by.id] = true"},
           {30, "Waiting : ping [partner == null] / $vote"},
           {25, "Waiting --> Over : ping / $vote"}, {25, "Over : ping [by != partner] / level = 1"},
           {25, "Busy : pong / friends.add(by)"}, {15, "Busy : ping / assert by != partner"},
           {90, "Over : end"}, {50, "Waiting : end"}, {70, "Busy : end"}),
     TEXTS("x.partner $is null", "(x.partner != null && x.partner.in($state))",
           "x.friends.size() == 1"),
     TEXTS("exists(x : Node | x.level == 1)", "count(x : Node | x.in(Busy)) == $small"),
     TEXTS("$census", "$profile"),
     TEXTS("a -> b : ping(_)\nb -> a : pong(_)\n",
           "a -> b : ping(_)\ngroup assert\nb -> a : pong(_)\nend\n")},
    {"a ring", 2, 3, 4, NULL,
     LINES({100, "[*] --> Idle"}, {100, "Idle --> Waiting : after(1 s) / next.ping(this)"},
           {100, "Idle --> Over : ping / next.ping(by)"},
           {100, "Waiting --> Busy : ping [by == this]"},
           {60, "Waiting --> Over : ping [by.id > id] / next.ping(by)"},
           {40, "Waiting : ping [by != this] / level = 1"}, {30, "Over : ping / next.ping(by)"},
           {90, "Over : end"}, {50, "Waiting : end"}),
     TEXTS("x.next.in($state)"), TEXTS("count(x : Node | x.in(Over)) == $small"),
     TEXTS("$census", "$profile"), TEXTS("a -> b : ping(_)\nhnote over b : {in($state)}\n")},
    /* The hub remembers the order of what it is sent, and a sender may only seem to be done. */
    {"rival senders", 6, 2, 3,
     LINES({100, "[*] --> Free"}, {100, "Free : note(n) / k = (3 * k + n) % 27"},
           {40, "Free --> Held : note(n) [k == $small && n == 0] / all.grant()"},
           {20, "Held --> Free : note(n) / k = n"}, {25, "Free : done / choose(all).grant()"},
           {100, "Held : note(n) / assert n == 0 || k != $small"}, {80, "Held : end"},
           {80, "Free : end"}),
     LINES({100, "[*] --> Idle"}, {100, "Idle --> Waiting : after(1 s) / $deed"},
           {20, "Over : grant / $peek"},
           {25, "Idle --> Late : $wake\nLate --> Later : after(1 s)\nLate --> Over : after(2 "
                "s)\nLater --> Over : $wake / $note"},
           {20, "Idle --> Waiting : after(1 s) / $deed"}, {100, "Waiting --> Busy : $wake"},
           {25, "Busy : entry / $peek"}, {85, "Busy --> Over : $wake / $note"},
           {25, "Busy --> Over : $wake / $mark; hub.done()"},
           {25, "Over --> Busy : $wake [level == 0] / level = 1"},
           {15, "Over : grant [level == 0] / level = 1; $note"},
           {10, "Waiting --> Over : [hub.k == $small]"}, {100, "Over : end"},
           {60, "Waiting : end\nBusy : end"}),
     TEXTS("x.level == 1"),
     TEXTS("hub.k == 1 + $small", "hub.k == 4 + $small", "(hub.k == $small && hub.in(Held))"),
     TEXTS("hub.k", "hub.k", "$census"),
     TEXTS("a -> hub : note($bit)\nhnote over hub : {hub.k == 1 + $small}\n",
           "a -> hub : note(?n)\nb -> hub : note(?n)\nhnote over a : {in($state)}\n")},
};

typedef struct {
  Grammar *grammar;
  const Topology *topology;
  guint members;
  bool is_population;
  GString *out;
} Crowd;

static void add(const Crowd *crowd, const char *text) {
  g_string_append(crowd->out, grammar_expand(crowd->grammar, text));
}

static const char *member_name(const Crowd *crowd, guint index) {
  return arena_printf(crowd->grammar->arena, crowd->is_population ? "p[%u]" : "m%u", index);
}

static const Topology *draw_topology(Grammar *grammar) {
  const Topology *chosen = topologies;
  guint total = 0;
  for (gsize i = 0; i < G_N_ELEMENTS(topologies); i++) {
    total += topologies[i].weight;
    chosen = draw(grammar, total) < topologies[i].weight ? &topologies[i] : chosen;
  }
  return chosen;
}

static void add_choices(Grammar *grammar, const char *symbol, const char *const *choices) {
  for (; *choices; choices++)
    grammar_add(grammar, symbol, *choices);
}

static void set_rules(const Crowd *crowd) {
  Grammar *grammar = crowd->grammar;
  grammar_replace_rules(grammar, crowd_rules);
  grammar_add(grammar, "first", member_name(crowd, 0));
  grammar_add(grammar, "second", member_name(crowd, 1));
  grammar_add(grammar, "last", member_name(crowd, crowd->members - 1));
  add_choices(grammar, "relation", crowd->topology->relations);
  add_choices(grammar, "outlook", crowd->topology->outlooks);
  add_choices(grammar, "measure", crowd->topology->measures);
  add_choices(grammar, "story", crowd->topology->stories);
  GString *all = g_string_new(crowd->is_population ? "p" : "{m0");
  for (guint i = 1; !crowd->is_population && i < crowd->members; i++)
    g_string_append_printf(all, ", m%u%s", i, i + 1 == crowd->members ? "}" : "");
  grammar_add(grammar, "all", arena_adopt(grammar->arena, g_string_free(all, FALSE), g_free));
}

static void write_classes(const Crowd *crowd) {
  add(crowd, "@startuml classes\n");
  if (crowd->topology->hub)
    add(crowd, "class Hub {\n  all : Node[N]\n  chosen : Node[*]\n  holder : Node = null\n"
               "  line : Node[2] = null\n  seen : bool[N]\n  mask : int = 0\n  who : int = -1\n"
               "  k : int = 0\n  <<signal>> ask(by : Node)\n  <<signal>> tell(i : int)\n"
               "  <<signal>> note(n : int)\n  <<signal>> done()\n  draw() : int\n}\n");
  add(crowd, "class Node {\n  id : int\n  is_odd : bool\n  level : int = 0\n"
             "  {static} total : int = 0\n  {static} flags : bool[N]\n");
  add(crowd, crowd->topology->hub
                 ? "  hub : Hub\n  <<signal>> grant()\n  <<signal>> poke(n : int)\n"
                 : "  heard : bool[N]\n  peers : Node[N]\n  next : Node\n  partner : Node = null\n "
                   " friends : Node[*]\n"
                   "  <<signal>> ping(by : Node)\n  <<signal>> pong(by : Node)\n");
  add(crowd, "}\n@enduml\n");
}

/* `index` is a number, or that word. */
static void write_slots(const Crowd *crowd, const char *index, const char *next, guint odd,
                        bool start_apart) {
  g_string_append_printf(crowd->out, "  id = %s\n  is_odd = %s == %u\n", index, index, odd);
  if (start_apart)
    g_string_append_printf(crowd->out, "  level = %s %% 2\n", index);
  if (crowd->topology->hub) {
    add(crowd, "  hub = hub\n}\n");
    return;
  }
  g_string_append_printf(crowd->out, "  next = %s\n", next);
  add(crowd, "  peers = $all\n  friends = {}\n}\n");
}

static void write_objects(const Crowd *crowd) {
  Grammar *grammar = crowd->grammar;
  const guint odd = draw(grammar, crowd->members);
  const bool start_apart = chance(grammar, 15);
  add(crowd, "@startuml objects\n");
  if (crowd->topology->hub)
    add(crowd, "object \"hub : Hub\" as hub {\n  all = $all\n  chosen = {}\n}\n");
  if (crowd->is_population) {
    add(crowd, "object \"p[N] : Node\" as p {\n");
    write_slots(crowd, "index", "p[(index + 1) % N]", odd, start_apart);
  }
  /* The order of the objects need not be that of their numbers. */
  const guint first = draw(grammar, crowd->members);
  for (guint i = 0; !crowd->is_population && i < crowd->members; i++) {
    const guint index = (first + i) % crowd->members;
    g_string_append_printf(crowd->out, "object \"m%u : Node\" as m%u {\n", index, index);
    write_slots(crowd, arena_printf(grammar->arena, "%u", index),
                member_name(crowd, (index + 1) % crowd->members), odd, start_apart);
  }
  if (crowd->topology->hub && chance_of(grammar, FLAWED, 15) && !crowd->is_population)
    add(crowd, "hub -- $member : <<lossy>>\n");
  g_string_append_printf(crowd->out, "legend\n{const N = %u}\n", crowd->members);
  for (guint i = 0; i < CLAIMS; i++) {
    const bool is_named = i < NAMED_CLAIMS;
    g_string_append_printf(
        crowd->out, i % 2 ? "{invariant %s%u: !(%s)}\n" : "{reachable %s%u: %s}\n",
        is_named ? "named" : "claim", i, grammar_expand(grammar, is_named ? "$named" : "$claim"));
  }
  const char *measure = grammar_expand(grammar, "$measure");
  for (guint i = 0; i < SWEPT_VALUES; i++)
    g_string_append_printf(crowd->out, "{reachable sweep%u: %s == %u}\n", i, measure, i);
  add(crowd, "{ltl $formula}\nend legend\n@enduml\n");
}

static void write_machine(const Crowd *crowd, const char *name, const Line *lines) {
  g_string_append_printf(crowd->out, "@startuml %s\n", name);
  for (; lines->text; lines++) {
    if (!chance(crowd->grammar, lines->percent))
      continue;
    add(crowd, lines->text);
    if (g_str_has_suffix(crowd->out->str, " : "))
      g_string_truncate(crowd->out, crowd->out->len - strlen(" : "));
    add(crowd, "\n");
  }
  add(crowd, "@enduml\n");
}

static void write_scenario(const Crowd *crowd) {
  const char *story = grammar_expand(crowd->grammar, "$story");
  add(crowd, "@startuml\ntitle named_story$matching\nparticipant \"$first\" as a\n");
  if (g_regex_match_simple("\\bb\\b", story, 0, 0))
    add(crowd, "participant \"$second\" as b\n");
  g_string_append_printf(crowd->out, "%s@enduml\n", story);
}

void generate_crowd(Grammar *grammar, GString *out) {
  const Topology *topology = draw_topology(grammar);
  const guint spread = topology->most_members - topology->least_members;
  Crowd crowd = {grammar, topology, topology->least_members, .out = out};
  crowd.members += chance(grammar, topology->least_members == 2 ? 50 : 30) ? spread : 0;
  crowd.is_population = chance(grammar, 50);
  grammar_set(grammar, FLAWED, chance(grammar, 45));
  set_rules(&crowd);
  g_string_append_printf(out, "' %s%s\n", topology->name,
                         grammar_has(grammar, FLAWED) ? ", perhaps not quite alike" : "");
  write_classes(&crowd);
  write_objects(&crowd);
  if (topology->hub)
    write_machine(&crowd, "Hub", topology->hub);
  write_machine(&crowd, "Node", topology->node);
  if (chance(grammar, 50))
    write_scenario(&crowd);
}
