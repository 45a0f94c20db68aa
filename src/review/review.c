#include "src/review/review.h"

#include "src/read/sheet.h"
#include "src/review/accept.h"
#include "src/review/binding.h"
#include "src/review/checks.h"
#include "src/review/conform.h"
#include "src/review/groups.h"
#include "src/review/sketch.h"
#include "src/review/starts.h"
#include "uml/resolve.h"

/* Of each design, so that one large one does not hold up the review. */
enum { DEFAULT_MAX_STATES = 200000 };

typedef struct {
  const Sheet *sheet;
  ResultList results;
  ProtocolList protocols;
  InteractionList interactions; /* those without errors */
  AcceptanceList acceptances;
  bool binds; /* one of its machines or sequence diagrams does */
} Reviewed;

typedef struct {
  Arena *arena;
  const ReviewOptions *options;
  guint kinds;
  Diagnostics *diagnostics;
  Review *review;
  LIST(Reviewed) files;
  ProtocolList protocols;
} Reviewer;

/* A sketch is full of what the other modes warn of. A review tells only of what was lost. */
static void pass_on(Reviewer *reviewer, const Diagnostics *raised, bool is_from_reader) {
  DiagnosticList all = {0};
  DiagnosticList kept = {0};
  diagnostics_defer(raised, reviewer->arena, &all);
  FOR_EACH (Diagnostic *diagnostic, all) {
    const bool is_lost = diagnostic->is_assumption
                             ? !g_str_has_prefix(diagnostic->message, "object creation")
                             : diagnostic->hint && g_str_has_prefix(diagnostic->hint, "did you") &&
                                   !g_str_has_prefix(diagnostic->message, "the diagram in");
    if (diagnostic->severity == SEVERITY_ERROR || (is_from_reader && is_lost))
      LIST_PUSH(reviewer->arena, kept, diagnostic);
  }
  diagnostics_raise(reviewer->diagnostics, &kept);
}

static void leave_open(ResultList results, guint kinds, const char *reason) {
  FOR_EACH (Result *result, results) {
    if (kinds & 1U << result->kind)
      result->reason = reason;
  }
}

/* ---- Machines ---- */

static void list_ends(Reviewer *reviewer, const Reviewed *file, const UmlModel *model) {
  Arena *arena = reviewer->arena;
  FOR_EACH (const UmlClass *class, model->classes) {
    const UmlVertexList ends =
        class->machine ? implied_ends(arena, class->machine) : (UmlVertexList){0};
    StringList names = {0};
    FOR_EACH (const UmlVertex *end, ends) {
      LIST_PUSH(arena, names, quote_vertex(arena, end));
      LIST_PUSH(arena, reviewer->review->ends,
                ((ImpliedEnd){file->sheet->path, class->machine->name, end->label, end->place}));
    }
    if (ends.len > 0)
      add_review_note(arena, &reviewer->review->notes,
                      (ReviewNote){"ends", ends.items[0]->place,
                                   arena_printf(arena, "'%s' draws no final state, so its %s %s",
                                                class->machine->name ? class->machine->name : "",
                                                ends.len > 1 ? "ends are" : "end is",
                                                string_list_enumerate(arena, names, "and"))});
  }
}

/* NULL after an error. */
static const Space *explore_group(Reviewer *reviewer, const Reviewed *file, MachineGroup group) {
  g_autoptr(Diagnostics) raised = diagnostics_new(false);
  UmlModel *model = sheet_read_machines(reviewer->arena, file->sheet, group.machines,
                                        group.needs_classes, raised);
  const Space *space = NULL;
  if (raised->errors == 0) {
    read_as_sketches(model);
    FOR_EACH (UmlMachine *machine, model->machines)
      add_starts(reviewer->arena, model, machine, file->sheet->text, &reviewer->review->notes);
    if (uml_resolve(model, &(UmlResolveOptions){.openness = UML_OPEN}, raised))
      space = space_explore(reviewer->arena, model, &reviewer->options->limits, raised);
  }
  pass_on(reviewer, raised, false);
  return space;
}

static void review_machines(Reviewer *reviewer, Reviewed *file) {
  Arena *arena = reviewer->arena;
  const UmlModel *drawn = file->sheet->drawn;
  const MachineGroupList groups = group_machines(arena, drawn);
  FOR_EACH (MachineGroup group, groups) {
    const UmlMachine *first = drawn->machines.items[group.machines.items[0]];
    const Space *space = explore_group(reviewer, file, group);
    if (!space) {
      leave_open(file->results, MACHINE_CHECKS,
                 arena_printf(arena, "the machine of line %u has an error", first->place.line));
      continue;
    }
    check_machines(arena, space, file->results);
    if (reviewer->kinds & 1U << CHECK_FINISH)
      list_ends(reviewer, file, space->design->model);
    const Protocol *protocol = protocol_of(arena, space, first);
    if (protocol) {
      LIST_PUSH(arena, file->protocols, protocol);
      LIST_PUSH(arena, reviewer->protocols, protocol);
    }
  }
}

/* ---- Files ---- */

static void review_file(Reviewer *reviewer, const char *path) {
  Arena *arena = reviewer->arena;
  g_autoptr(Diagnostics) raised = diagnostics_new(false);
  Reviewed file = {.sheet = sheet_read(arena, path, raised)};
  pass_on(reviewer, raised, true);
  const UmlModel *drawn = file.sheet ? file.sheet->drawn : NULL;
  for (guint i = 0; drawn && i < drawn->paths_read.len; i++)
    LIST_PUSH(arena, reviewer->review->paths_read, drawn->paths_read.items[i]);
  if (!drawn || drawn->machines.len + drawn->interactions.len == 0)
    return;
  reviewer->review->files++;
  reviewer->review->machines += drawn->machines.len;
  reviewer->review->sequences += drawn->interactions.len;
  const guint kinds = (drawn->machines.len > 0 ? MACHINE_CHECKS : 0) |
                      (drawn->interactions.len > 0 ? SEQUENCE_CHECKS : 0);
  file.results = results_for(arena, kinds & reviewer->kinds, (Place){.file = file.sheet->path});
  if (file.sheet->text)
    find_acceptances(arena, file.sheet->path, file.sheet->text, &file.acceptances);
  review_machines(reviewer, &file);
  FOR_EACH (const UmlInteraction *interaction, drawn->interactions) {
    if (diagnostics_raise(reviewer->diagnostics, &interaction->problems)) {
      check_sequence(arena, interaction, file.results);
      LIST_PUSH(arena, file.interactions, interaction);
    } else {
      leave_open(
          file.results, SEQUENCE_CHECKS,
          arena_printf(arena, "the diagram of line %u has an error", interaction->place.line));
    }
  }
  LIST_PUSH(arena, reviewer->files, file);
}

/* ---- Both kinds of diagram ---- */

static const char *scenario_name(Arena *arena, const Reviewed *file,
                                 const UmlInteraction *interaction) {
  const char *name = interaction->name ? interaction->name : "scenario";
  FOR_EACH (const Result *result, file->results) {
    if (g_str_equal(result->name, name))
      return arena_printf(arena, "%s (line %u)", name, interaction->place.line);
  }
  return name;
}

static void review_scenario(Reviewer *reviewer, Reviewed *file, const UmlInteraction *interaction) {
  Arena *arena = reviewer->arena;
  const BindingList bindings = bind_lifelines_to_protocols(arena, interaction, reviewer->protocols);
  if (bindings.len == 0)
    return;
  Result *result = ARENA_NEW(arena, Result);
  *result = (Result){.kind = CHECK_SCENARIO,
                     .name = scenario_name(arena, file, interaction),
                     .place = interaction->place,
                     .is_forbidden = interaction->is_forbidden,
                     .engine = "review"};
  bool is_possible = true;
  FOR_EACH (Binding binding, bindings) {
    is_possible &= check_conformance(arena, interaction, binding, result, &reviewer->review->notes);
    LIST_PUSH(arena, result->hints,
              arena_printf(arena, "'%s' runs the machine '%s'", binding.lifeline->name,
                           binding.protocol->name));
    for (guint i = 0; i < reviewer->files.len; i++) {
      Reviewed *other = &reviewer->files.items[i];
      other->binds |=
          other == file || g_strcmp0(other->sheet->path, binding.protocol->place.file) == 0;
    }
  }
  if (interaction->is_forbidden)
    result->findings.len = 0;
  if (interaction->is_forbidden && is_possible)
    add_finding(
        arena, result,
        (ReviewFinding){.place = interaction->place,
                        .message = arena_printf(arena, "'%s' is forbidden, but '%s' allows it",
                                                result->name, bindings.items[0].protocol->name)});
  LIST_PUSH(arena, file->results, result);
}

/* Once for a file that has both kinds of diagram, and once for the other files of a folder. */
static void note_what_is_unbound(Reviewer *reviewer) {
  Arena *arena = reviewer->arena;
  bool *is_told = ARENA_ARRAY(arena, bool, reviewer->files.len + 1);
  for (guint i = 0; i < reviewer->files.len; i++) {
    const Reviewed *file = &reviewer->files.items[i];
    if (is_told[i] || file->protocols.len == 0)
      continue;
    ProtocolList protocols = {0};
    InteractionList interactions = {0};
    bool binds = false;
    for (guint j = 0; j < reviewer->files.len; j++) {
      const Reviewed *other = &reviewer->files.items[j];
      if (j != i && (file->interactions.len > 0 ||
                     (other->protocols.len > 0 && other->interactions.len > 0) ||
                     !is_in_same_folder(file->sheet->path, other->sheet->path)))
        continue;
      is_told[j] = true;
      binds |= other->binds;
      FOR_EACH (const Protocol *protocol, other->protocols)
        LIST_PUSH(arena, protocols, protocol);
      FOR_EACH (const UmlInteraction *interaction, other->interactions)
        LIST_PUSH(arena, interactions, interaction);
    }
    if (!binds && interactions.len > 0)
      add_review_note(arena, &reviewer->review->notes,
                      note_unbound(arena, protocols, interactions));
  }
}

static void conclude_file(Reviewer *reviewer, const Reviewed *file) {
  Arena *arena = reviewer->arena;
  FOR_EACH (Result *result, file->results) {
    conclude(result, file->acceptances);
    LIST_PUSH(arena, reviewer->review->results, result);
  }
  FOR_EACH (Acceptance acceptance, file->acceptances) {
    if (!acceptance.is_used && reviewer->options->kinds == 0)
      add_review_note(arena, &reviewer->review->notes,
                      (ReviewNote){"unused", acceptance.place,
                                   arena_printf(arena,
                                                "this comment accepts nothing: the line below it "
                                                "has no finding of '%s'",
                                                acceptance.check)});
  }
}

Review *review_files(Arena *arena, StringList files, const ReviewOptions *options,
                     Diagnostics *diagnostics) {
  const guint all = MACHINE_CHECKS | SEQUENCE_CHECKS | 1U << CHECK_SCENARIO;
  Reviewer reviewer = {.arena = arena,
                       .kinds = options->kinds != 0 ? options->kinds & all : all,
                       .diagnostics = diagnostics,
                       .review = ARENA_NEW(arena, Review)};
  ReviewOptions limited = *options;
  if (limited.limits.max_states == 0)
    limited.limits.max_states = DEFAULT_MAX_STATES;
  reviewer.options = &limited;
  FOR_EACH (const char *path, files)
    review_file(&reviewer, path);
  if (reviewer.kinds & 1U << CHECK_SCENARIO) {
    for (guint i = 0; i < reviewer.files.len; i++) {
      FOR_EACH (const UmlInteraction *interaction, reviewer.files.items[i].interactions)
        review_scenario(&reviewer, &reviewer.files.items[i], interaction);
    }
    note_what_is_unbound(&reviewer);
  }
  for (guint i = 0; i < reviewer.files.len; i++)
    conclude_file(&reviewer, &reviewer.files.items[i]);
  return reviewer.review;
}
