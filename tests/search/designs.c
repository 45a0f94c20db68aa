#include "tests/search/designs.h"

enum { MEMBERS = 3 };

/* Each is drawn with its chance, in percent. */
typedef struct {
  gint32 chance;
  const char *text;
} Line;

static const Line hub_lines[] = {
    {100, "[*] --> Free"},
    {100, "Free --> Held : ask(who) / holder = who; who.grant()"},
    {80, "Held --> Free : done / holder = null"},
    {30, "Held --> Free : after(1 s)"},
    {70, "Held : defer ask"},
    {20, "Held : ask(who) [who == holder] / assert false"},
    {50, "Free : tell(i) [!seen[i]] / seen[i] = true; all[i].poke()"},
    {40, "Held : tell(i) / seen[i] = false"},
    {30, "Free : done / all[0].poke(); all[1].poke(); all[2].poke()"},
    {20, "Free : done [seen[0] && seen[1] && seen[2]] / holder.grant()"},
    {20, "Free : count()"},
    /* These tell members apart. */
    {8, "Held : tell(i) [i == 2 && seen[1]] / assert false"},
    {8, "Held : tell(i) [i > 0] / all[i - 1].grant()"},
    {8, "Held : done [seen[2]] / all[2].poke()"},
    {8, "Held : ask(who) [who == all[1]] / who.grant()"},
};

static const Line member_lines[] = {
    {100, "[*] --> Idle"},
    {100, "Idle --> Waiting : after(1 s) / hub.ask(this)"},
    {100, "Waiting --> Busy : grant"},
    {70, "Busy --> Idle : / hub.done()"},
    {40, "Busy --> Over : after(1 s) / hub.tell(id); hub.done()"},
    {25, "Idle --> Over : after(2 s) / hub.tell(id)"},
    {30, "Over --> Idle : poke"},
    {20, "Waiting --> Over : poke / hub.count()"},
    {20, "Busy : entry / total = (total + 1) % 3"},
    {20, "Over : poke / assert total < 2"},
    {15, "Busy --> Over : [hub.seen[id]]"},
    {15, "Waiting --> Busy : poke [is_odd]"},
};

static void draw_machine(GString *out, GRand *random, const char *name, const Line *lines,
                         guint count) {
  g_string_append_printf(out, "@startuml %s\n", name);
  for (guint i = 0; i < count; i++) {
    if (g_rand_int_range(random, 0, 100) < lines[i].chance)
      g_string_append_printf(out, "%s\n", lines[i].text);
  }
  g_string_append(out, "@enduml\n");
}

char *random_hub_design(guint32 seed) {
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  GString *out = g_string_new(
      "@startuml\nclass Hub {\n all : Member[3]\n seen : bool[3]\n holder : Member = null\n"
      " <<signal>> ask(who : Member)\n <<signal>> tell(i : int)\n <<signal>> done()\n count()\n}\n"
      "class Member {\n id : int\n is_odd : bool\n hub : Hub\n {static} total : int = 0\n"
      " <<signal>> grant()\n <<signal>> poke()\n}\n@enduml\n");
  draw_machine(out, random, "Hub", hub_lines, G_N_ELEMENTS(hub_lines));
  draw_machine(out, random, "Member", member_lines, G_N_ELEMENTS(member_lines));
  const guint first = (guint)g_rand_int_range(random, 0, MEMBERS);
  const guint odd = (guint)g_rand_int_range(random, 0, MEMBERS);
  g_string_append_printf(
      out, "@startuml system\nobject \"hub : Hub\" as hub {\n all = {m%u, m%u, m%u}\n}\n", first,
      (first + 1) % MEMBERS, (first + 2) % MEMBERS);
  for (guint i = 0; i < MEMBERS; i++)
    g_string_append_printf(
        out, "object \"m%u : Member\" as m%u {\n id = %u\n is_odd = %s\n hub = hub\n}\n", i, i,
        (i + MEMBERS - first) % MEMBERS, i == odd ? "true" : "false");
  g_string_append(
      out, "legend\n"
           "{invariant one: (m0.in(Busy) ? 1 : 0) + (m1.in(Busy) ? 1 : 0) + (m2.in(Busy) ? 1 : 0)"
           " <= 1}\n"
           "{ltl named: G !(m1.in(Busy) && hub.in(Free))}\n"
           "{ltl served: G (m0.in(Waiting) implies F m0.in(Busy))}\n"
           "{ltl rests: F G !(m0.in(Busy) || m1.in(Busy) || m2.in(Busy))}\n"
           "endlegend\n@enduml\n");
  return g_string_free(out, FALSE);
}
