/* Random protocols: a hub and a population of nodes, with loops, quantifiers, sets, strings, links
 * that fail, created objects, and scenarios with variables. In most, the nodes are all alike. */
#include "tests/random/generate.h"

static const Rule protocol_rules[] = {
    {"small", 1, "0", {ALWAYS}},
    {"small", 2, "1", {ALWAYS}},
    {"small", 1, "2", {ALWAYS}},
    {"word", 1, "\"red\"", {ALWAYS}},
    {"word", 1, "\"green\"", {ALWAYS}},
    {"is", 2, "==", {ALWAYS}},
    {"is", 1, "!=", {ALWAYS}},
    {"order", 1, "$is", {ALWAYS}},
    {"order", 1, "<", {ALWAYS}},
    {"order", 1, ">=", {ALWAYS}},
    {"state", 1, "Idle", {ALWAYS}},
    {"state", 1, "Busy", {ALWAYS}},
    {"state", 1, "Done", {ALWAYS}},
    {"value", 4, "$small", {ALWAYS}},
    {"value", 1, "-1", {ALWAYS}},
    {"value", 1, "BIG", {ALWAYS}},

    /* What the hub does. A member is `x`, and the sender of a message `by`. */
    {"nodes", 2, "all", {ALWAYS}},
    {"nodes", 2, "chosen", {ALWAYS}},
    {"spread", 3, "$nodes.tell($value)", {ALWAYS}},
    {"spread", 2, "for (x : $nodes) x.tell($value)", {ALWAYS}},
    {"spread", 1, "for (x : all) if (!chosen.contains(x)) x.tell(k)", {ALWAYS}},
    {"spread", 1, "if (!chosen.isEmpty()) choose(chosen).tell(k)", {ALWAYS}},
    {"spread", 1, "for (int i = 0; i < N; i++) { if (i == k) break; p[i].tell(i); }", {ALWAYS}},
    {"spread", 1, "for (i : 0..N - 1) if (p[i].id != k) p[i].tell(i)", {ALWAYS}},
    {"spread", 1, "choose(x : all | x.id >= min(k, 1)).tell(k)", {ALWAYS}},
    {"spread", 3, "$nodes.paint($shade)", {PARAMETERS}},
    {"shade", 1, "mood", {ALWAYS}},
    {"shade", 1, "$word", {ALWAYS}},
    {"keep", 3, "chosen.add(by)", {ALWAYS}},
    {"keep", 2, "chosen.remove(by)", {ALWAYS}},
    {"keep", 1, "chosen.add(by); if (chosen->size() == N) chosen.clear()", {ALWAYS}},
    {"keep", 1, "chosen.addAll(all->excluding(by))", {ALWAYS}},
    {"keep", 1, "k = chosen->union(Set{by})->size()", {ALWAYS}},
    {"keep", 1, "k = chosen.size()", {ALWAYS}},
    {"keep", 1, "k = (k + 1) % N", {ALWAYS}},
    {"keep", 1, "mood = $word", {ALWAYS}},
    {"keep", 1, "k = count(x : all | x.in($state))", {REMOTE_ACCESS}},
    {"keep", 1, "k = min(2, abs(sum(x : chosen | x.level) - 1))", {REMOTE_ACCESS}},
    {"keep", 1, "k = abs(k - max(x : chosen | x.id))", {ALWAYS}},
    {"keep", 1, "assert $hub_test", {ASSERTIONS}},
    {"serve", 2, "by.tell(n)", {ALWAYS}},
    {"serve", 3, "$keep; by.tell(n)", {ALWAYS}},
    {"serve", 2, "$keep; by.tell($value)", {ALWAYS}},
    {"serve", 2, "$keep; $spread", {ALWAYS}},
    {"serve", 3, "chosen.add(by); $spread; $keep", {ALWAYS}},
    {"serve", 4, "by.paint($shade); mood = $word", {PARAMETERS}},
    {"serve", 1, "$keep", {ALWAYS}},
    {"serve", 1, "for (x : $nodes) if (x != by) x.tell(n)", {ALWAYS}},
    {"hub_test", 2, "chosen.size() $order $small", {ALWAYS}},
    {"hub_test", 2, "!chosen.contains(by)", {ALWAYS}},
    {"hub_test", 1, "chosen->excluding(by)->isEmpty()", {ALWAYS}},
    {"hub_test", 1, "chosen->includes(by) || all->exists(x | x.id == n)", {ALWAYS}},
    {"hub_test", 1, "mood $is $word", {ALWAYS}},
    {"hub_test", 1, "n $order k", {ALWAYS}},
    {"hub_test", 2, "forall(x : $nodes | x == by || !x.in($state))", {REMOTE_ACCESS}},

    /* What a node does */
    {"ask", 4, "hub.ask($value, this)", {ALWAYS}},
    {"ask", 2, "hub.ask(level, this)", {ALWAYS}},
    {"ask", 2, "hub.ask(choose(0, 1), this)", {CHOOSING}},
    {"note", 2, "level = (level + 1) % 2", {ALWAYS}},
    {"note", 2, "level = n > 0 ? 1 : 0", {ALWAYS}},
    {"note", 1, "colour = $word", {ALWAYS}},
    {"note", 1, "for (x : p) if (x != this && n == 1) x.tell(0)", {ALWAYS}},
    {"note", 1, "assert n $order level", {ASSERTIONS}},

    /* Links, and the jobs that the hub creates */
    {"fault", 2, "lossy", {ALWAYS}},
    {"fault", 1, "lossy 1", {ALWAYS}},
    {"fault", 1, "lossy 2", {ALWAYS}},
    {"fault", 2, "duplicating", {ALWAYS}},
    {"fault", 2, "delayed", {ALWAYS}},
    {"fault", 2, "unordered", {ALWAYS}},
    {"faults", 4, "<<$fault>>", {ALWAYS}},
    {"faults", 1, "<<lossy, delayed>>", {ALWAYS}},
    {"faults", 1, "<<duplicating, unordered>>", {ALWAYS}},
    {"network", 4, "$whole_fault", {ALWAYS}},
    {"network", 1, "lossy,delayed", {ALWAYS}},
    {"whole_fault", 2, "lossy", {ALWAYS}},
    {"whole_fault", 1, "duplicating", {ALWAYS}},
    {"whole_fault", 1, "delayed", {ALWAYS}},
    {"whole_fault", 1, "unordered", {ALWAYS}},
    {"delay", 1, "delayed 0..1 s", {ALWAYS}},
    {"delay", 1, "delayed 1..2 s", {ALWAYS}},
    {"delay", 1, "delayed 1 s", {ALWAYS}},
    {"timed_faults", 4, "<<$delay>>", {ALWAYS}},
    {"timed_faults", 1, "<<lossy 1>> <<$delay>>", {ALWAYS}},
    {"timed_faults", 1, "<<unordered>> <<$delay>>", {ALWAYS}},
    {"create", 3, "if (count(j : Job | true) < 2) new Job(owner: by, id: n)", {ALWAYS}},
    {"create", 2, "if (job == null) job = new Job(owner: by, id: n); job.poke()", {ALWAYS}},
    {"create", 2, "if (job != null) delete job; job = new Job(owner: by, id: $small)", {ALWAYS}},
    {"create", 1, "for (j : Job) if (j.owner == by) delete j; new Job(owner: by, id: n)", {ALWAYS}},
    {"job_end", 2, "Working : poke / id = 0", {ALWAYS}},
    {"job_end", 2, "Working --> [*] : poke", {ALWAYS}},
    {"job_end", 1, "Working : poke / owner.tell(id); delete this", {ALWAYS}},
    {"job_story", 2, "j -> node : tell(_)\n", {ALWAYS}},
    {"job_story", 1, "hub -> j !! : delete\n", {ALWAYS}},
    {"job_story", 1, "group assert\nj -> node : tell(?n)\nend\n", {ALWAYS}},
    {"job_claim", 1, "count(j : Job | j.in(Working)) $order $small", {ALWAYS}},
    {"job_claim", 1, "forall(j : Job | j.owner.in($state))", {ALWAYS}},

    /* Properties */
    {"test", 3, "x.in($state)", {ALWAYS}},
    {"test", 1, "!x.in($state)", {ALWAYS}},
    {"test", 1, "x.level $order $small", {ALWAYS}},
    {"test", 1, "x.colour $is $word", {ALWAYS}},
    {"test", 1, "hub.chosen.contains(x)", {ALWAYS}},
    {"claim", 2, "forall(x : Node | $test || $test)", {ALWAYS}},
    {"claim", 2, "exists(x : p | $test && $test)", {ALWAYS}},
    {"claim", 2, "count(x : Node | $test) $order $small", {ALWAYS}},
    {"claim", 1, "sum(x : Node | x.level) $order $small", {ALWAYS}},
    {"claim", 1, "max(x : hub.chosen | x.level) $order $small", {ALWAYS}},
    {"claim", 1, "Node.allInstances()->select(x | $test)->size() < N", {ALWAYS}},
    {"claim", 1, "min(x : Node | abs(x.level - x.id)) $order hub.k", {ALWAYS}},
    {"claim", 1, "Node.allInstances()->exists(x | hub.chosen->includes(x) && $test)", {ALWAYS}},
    {"claim", 1, "hub.chosen->isEmpty() || exists(x : hub.all | $test)", {ALWAYS}},
    {"claim", 1, "hub.chosen->forAll(x | $test)", {ALWAYS}},
    {"claim", 1, "forall(x, y : Node | x == y || !($test && y.in($state)))", {ALWAYS}},
    {"claim", 1, "!(p[0].in($state) && p[1].in($state))", {ALWAYS}},
    {"formula", 2, "forall(x : Node | G ($test implies F ($test)))", {ALWAYS}},
    {"formula", 1, "G F ($claim)", {ALWAYS}},
    {"formula", 1, "F ($claim)", {ALWAYS}},

    /* Scenarios */
    {"again", 4, "?n", {ALWAYS}},
    {"again", 1, "_", {ALWAYS}},
    {"again", 1, "$value", {ALWAYS}},
    {"asked", 2, "node -> hub : ask(?n, _)\n", {ALWAYS}},
    {"asked", 1, "node -> hub : ask(?n, ?who)\n", {ALWAYS}},
    {"told", 1, "hub -> node : tell($again)\n", {ALWAYS}},
    {"compared", 1, "hub -> node : tell(?m)\nhnote over node : {?m $order ?n}\n", {ALWAYS}},
    {"compared", 1, "$told\nhnote over node : {node.level $order ?n}\n", {ALWAYS}},
    {"sequel", 1, "group assert\nhub -> node : tell(?m)\nend\n", {ALWAYS}},
    {"sequel", 3, "$told", {ALWAYS}},
    {"sequel", 2, "$compared", {ALWAYS}},
    {"sequel", 3, "group assert\n$told\nend\n", {ALWAYS}},
    {"sequel", 2, "group neg\n$compared\nend\n", {ALWAYS}},
    {"sequel", 1, "group not\n$told\nend\nnode -> hub : ask($again, _)\n", {ALWAYS}},
    {"sequel", 1, "alt ?n > 0\n$told\nelse else\nnode -> hub : ask($again, _)\nend\n", {ALWAYS}},
    {"story", 3, "$asked$sequel", {ALWAYS}},
    {"story", 2, "loop 1..2\n$asked$sequel\nend\n", {ALWAYS}},
    {"story", 1, "loop\n$asked\ngroup assert\n$told\nend\nend\n", {ALWAYS}},
    {"story", 1, "$asked\nloop 2\n$told\nend\n", {ALWAYS}},
    {"member", 3, "0", {ALWAYS}},
    {"member", 1, "i", {ALWAYS}},
    {"matching", 1, "", {ALWAYS}},
    {"matching", 2, " <<anywhere>>", {ALWAYS}},
    {"matching", 1, " <<forbidden, anywhere>>", {ALWAYS}},
    {.symbol = NULL},
};

static void add(Grammar *grammar, GString *out, const char *text) {
  g_string_append(out, grammar_expand(grammar, text));
}

static void add_maybe(Grammar *grammar, GString *out, guint percent, const char *text) {
  if (chance(grammar, percent))
    add(grammar, out, text);
}

static void write_structure(Grammar *grammar, bool creates, GString *out) {
  add(grammar, out, "@startuml classes\nclass Hub {\n");
  if (creates)
    add(grammar, out, "  job : Job = null\n");
  add(grammar, out, chance(grammar, 50) ? "  all : Node[*]\n" : "  all : Node[N]\n");
  add(grammar, out,
      "  chosen : Node[*]\n  k : int = 0\n  mood : String = \"red\"\n"
      "  <<signal>> ask(n : int, by : Node)\n}\n"
      "class Node {\n  hub : Hub\n  id : int\n  level : int = 0\n  colour : String = \"red\"\n"
      "  <<signal>> tell(n : int)\n  <<signal>> paint(w : String)\n}\n@enduml\n"
      "@startuml objects\nobject \"hub : Hub\" as hub {\n  all = p\n  chosen = {}\n}\n"
      "object \"p[N] : Node\" as p {\n  hub = hub\n  id = index\n");
  add_maybe(grammar, out, 15, "  level = index % 2\n");
  add(grammar, out, "}\n");
  if (grammar_has(grammar, TIMED))
    add(grammar, out, "hub -- p : $timed_faults\n");
  else
    add_maybe(grammar, out, 45, "hub -- p : $faults\n");
  add_maybe(grammar, out, 8, "p -- p : $faults\n");
  add(grammar, out, "legend\n");
  if (creates)
    add(grammar, out,
        chance(grammar, 70)
            ? "{invariant jobs: $job_claim}\n"
            : "{ltl jobs: forall(j : Job | G (j.in(Working) implies F j.owner.in($state)))}\n");
  add(grammar, out,
      grammar_has(grammar, TIMED) || chance(grammar, 70) ? "{const N = 2}\n" : "{const N = 3}\n");
  add(grammar, out,
      "{const BIG = 305419896}\n{invariant safe: $claim}\n{reachable possible: $claim}\n"
      "{invariant apart: !($claim) || !($claim)}\n{reachable together: ($claim) && ($claim)}\n"
      "{ltl live: $formula}\nend legend\n@enduml\n");
}

static void write_hub(Grammar *grammar, bool creates, GString *out) {
  add(grammar, out, "@startuml Hub\n");
  add(grammar, out, chance(grammar, 25) ? "[*] --> Open : / $spread\n" : "[*] --> Open\n");
  add(grammar, out,
      creates               ? "Open : ask / $create\n"
      : chance(grammar, 60) ? "Open : ask / $serve\n"
                            : "Open : ask [$hub_test] / $serve\n");
  add_maybe(grammar, out, 25, "Open : ask [$hub_test] / $serve\n");
  add_maybe(grammar, out, 50, "Open : end\n");
  if (chance(grammar, 30)) {
    add(grammar, out, "Open --> Shut : ask / $serve\nShut --> Open : after(1 s) / $spread\n");
    add_maybe(grammar, out, 60, "Shut : defer ask\n");
  }
  add(grammar, out, "@enduml\n");
}

static void write_node(Grammar *grammar, GString *out) {
  add(grammar, out, "@startuml Node\n[*] --> Idle\nIdle --> Busy : after(1 s) / $ask\n");
  add(grammar, out,
      chance(grammar, 60) ? "Busy --> Done : tell\n" : "Busy --> Done : tell / $note\n");
  if (grammar_has(grammar, PARAMETERS))
    add(grammar, out,
        chance(grammar, 50) ? "Busy --> Done : paint / colour = w\n"
                            : "Busy --> Done : paint [w $is colour]\n");
  add_maybe(grammar, out, 30, "Busy --> Idle : tell [n $order $small] / $note\n");
  add_maybe(grammar, out, 20, "Idle --> Done : tell / $note\n");
  add(grammar, out, chance(grammar, 35) ? "Done --> Idle : after(2 s)\n" : "Done : end\n");
  add(grammar, out, "@enduml\n");
}

static void write_job(Grammar *grammar, GString *out) {
  add(grammar, out,
      "@startuml jobs\nclass Job {\n  owner : Node\n  id : int\n}\n@enduml\n"
      "@startuml Job\n[*] --> Working\n");
  add(grammar, out,
      chance(grammar, 60) ? "Working --> [*] : after(1 s) / owner.tell(id)\n"
                          : "Working --> Resting : / owner.tell(id)\nResting : end\n");
  add(grammar, out, "$job_end\n@enduml\n");
}

static void write_scenario(Grammar *grammar, bool creates, GString *out) {
  add(grammar, out, "@startuml\ntitle story$matching\nparticipant \"p[$member]\" as node\n");
  add(grammar, out,
      creates && chance(grammar, 60)
          ? "participant \"j : Job\" as j\n$asked\nhub -> j ** : new\n$job_story"
          : "$story");
  add(grammar, out, "@enduml\n");
}

const char *generate_protocol(Grammar *grammar, GString *out) {
  grammar_replace_rules(grammar, protocol_rules);
  const bool creates = chance(grammar, 30);
  write_structure(grammar, creates, out);
  write_hub(grammar, creates, out);
  write_node(grammar, out);
  if (creates)
    write_job(grammar, out);
  write_scenario(grammar, creates, out);
  g_autoptr(GString) options = g_string_new(NULL);
  add_maybe(grammar, options, 15, " --network=$network");
  add_maybe(grammar, options, 15, chance(grammar, 50) ? " --define=N=2" : " --define=BIG=-7");
  return arena_strdup(grammar->arena, options->str);
}
