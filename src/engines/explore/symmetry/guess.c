#include "src/engines/explore/symmetry/guess.h"

#include "src/engines/explore/symmetry/clues.h"

enum { WIDEST_CODE = 1 << 16 };

typedef struct {
  Arena *arena;
  Roles *roles;
  guint processes;
  bool *has_peers; /* by process */
  Clues clues;
  const Code **codes; /* by type */
} Guess;

static bool is_member(const Guess *guess, guint process) {
  return process < guess->processes && guess->has_peers[process];
}

/* The one member that the clues of this kind, from `first` to `end`, are about. */
static guint sole_member(const Guess *guess, const Clue *first, const Clue *end, ClueKind kind) {
  guint member = NO_PROCESS;
  for (const Clue *clue = first; clue < end; clue++) {
    if (clue->kind == kind && is_member(guess, clue->about))
      member = member == NO_PROCESS || member == clue->about ? clue->about : SEVERAL_PROCESSES;
  }
  return member;
}

/* From the clues of one type. It takes two members to make a code. */
static const Code *make_code(const Guess *guess, const Clue *first, const Clue *end) {
  Code code = {0};
  guint members = 0;
  for (const Clue *next = first; first < end; first = next) {
    while (next < end && next->value == first->value)
      next++;
    guint member = sole_member(guess, first, next, CLUE_REACHES);
    if (member >= SEVERAL_PROCESSES)
      member = sole_member(guess, first, next, CLUE_SIGNS);
    if (member >= SEVERAL_PROCESSES)
      continue;
    if (!code.values)
      code = (Code){first->value, .values = ARENA_ARRAY(guess->arena, IndexList, guess->processes)};
    const guint32 offset = (guint32)first->value - (guint32)code.least;
    if (offset >= WIDEST_CODE)
      return NULL;
    while (code.meanings.len <= offset)
      LIST_PUSH(guess->arena, code.meanings, ((Meaning){NO_PROCESS, 0}));
    code.meanings.items[offset] = (Meaning){member, code.values[member].len};
    members += code.values[member].len == 0;
    LIST_PUSH(guess->arena, code.values[member], offset);
  }
  if (members < 2)
    return NULL;
  Code *made = ARENA_NEW(guess->arena, Code);
  *made = code;
  return made;
}

static void make_codes(Guess *guess) {
  const Clue *clues = guess->clues.clues.items;
  for (guint first = 0, end = 0; first < guess->clues.clues.len; first = end) {
    while (end < guess->clues.clues.len && clues[end].type == clues[first].type)
      end++;
    guess->codes[clues[first].type] = make_code(guess, clues + first, clues + end);
  }
}

static void type_fields(const Guess *guess) {
  const System *system = guess->roles->partition->system;
  FOR_EACH (FieldType field, guess->clues.field_types) {
    const guint width = system->processes.items[field.kind].fields.len;
    const Code ***codes = &guess->roles->fields[field.kind];
    if (!guess->codes[field.type] || field.signal == 0 || field.signal > system->signal_names.len)
      continue;
    if (!*codes)
      *codes = ARENA_ARRAY(guess->arena, const Code *, (system->signal_names.len + 1) * width);
    (*codes)[field.signal * width + field.field] = guess->codes[field.type];
  }
}

/* A variable stands for a member if a value that names the member selects it, or if it is no
 * member's own and that one alone comes to it. */
static void find_indices(const Guess *guess) {
  const System *system = guess->roles->partition->system;
  Role *roles = guess->roles->variables;
  for (guint i = 0; i < system->variables.len; i++) {
    const guint owner = system->variables.items[i].process;
    const guint type = guess->clues.variable_types[i];
    roles[i] = (Role){.owner = MIN(owner, guess->processes),
                      .index = NO_PROCESS,
                      .code = type != NO_INDEX ? guess->codes[type] : NULL};
    if (!is_member(guess, owner) && is_member(guess, guess->clues.visitors[i]))
      roles[i].index = guess->clues.visitors[i];
  }
  FOR_EACH (Clue clue, guess->clues.clues) {
    const guint member = code_meaning(guess->codes[clue.type], clue.value).member;
    if (clue.kind != CLUE_SELECTS || member == NO_PROCESS)
      continue;
    guint *index = &roles[clue.about].index;
    *index = *index == NO_PROCESS || *index == member ? member : SEVERAL_PROCESSES;
  }
  for (guint i = 0; i < system->variables.len; i++) {
    if (roles[i].index == SEVERAL_PROCESSES || roles[i].index == roles[i].owner)
      roles[i].index = NO_PROCESS;
    guess->roles->has_arrays[roles[i].owner] |= roles[i].index != NO_PROCESS;
  }
}

static void rank_variables(const Guess *guess) {
  Roles *roles = guess->roles;
  for (guint owner = 0; owner <= guess->processes; owner++)
    roles->ranked[owner] =
        ARENA_ARRAY(guess->arena, IndexList, roles->has_arrays[owner] ? guess->processes + 1 : 1);
  for (guint i = 0; i < roles->partition->system->variables.len; i++) {
    Role *role = &roles->variables[i];
    if (guess->clues.variable_types[i] == NO_INDEX)
      continue;
    IndexList *ranked =
        &roles->ranked[role->owner][role->index != NO_PROCESS ? role->index + 1 : 0];
    role->rank = ranked->len;
    LIST_PUSH(guess->arena, *ranked, i);
  }
}

const Roles *guess_roles(Arena *arena, const Partition *partition) {
  const guint *kinds = find_kinds(arena, partition);
  if (!kinds)
    return NULL;
  const guint processes = partition->system->processes.len;
  Roles *roles = ARENA_NEW(arena, Roles);
  *roles = (Roles){.partition = partition,
                   .kinds = kinds,
                   .variables = ARENA_ARRAY(arena, Role, partition->system->variables.len),
                   .ranked = ARENA_ARRAY(arena, IndexList *, processes + 1),
                   .has_arrays = ARENA_ARRAY(arena, bool, processes + 1),
                   .fields = ARENA_ARRAY(arena, const Code **, processes)};
  g_autoptr(Arena) scratch = arena_new();
  Guess guess = {.arena = arena,
                 .roles = roles,
                 .processes = processes,
                 .has_peers = ARENA_ARRAY(scratch, bool, processes),
                 .clues = clues_gather(scratch, partition, kinds)};
  guess.codes = ARENA_ARRAY(scratch, const Code *, guess.clues.type_count);
  for (guint i = 0; i < processes; i++) {
    if (kinds[i] != i)
      guess.has_peers[i] = guess.has_peers[kinds[i]] = true;
  }
  make_codes(&guess);
  type_fields(&guess);
  find_indices(&guess);
  rank_variables(&guess);
  return roles;
}
