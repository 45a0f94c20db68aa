#include "src/review/alone.h"

#include "src/read/source.h"
#include "src/review/accept.h"
#include "src/review/checks.h"

ResultList results_for(Arena *arena, guint kinds, Place place) {
  ResultList results = {0};
  for (CheckKind kind = CHECK_COVERAGE; kind <= CHECK_DESTROYED; kind++) {
    if (!(kinds & 1U << kind))
      continue;
    Result *result = ARENA_NEW(arena, Result);
    *result =
        (Result){.kind = kind, .name = check_kind_name(kind), .place = place, .engine = "review"};
    LIST_PUSH(arena, results, result);
  }
  return results;
}

static void check_object(Arena *arena, const Space *space, const UmlObject *object,
                         Result *result) {
  if (result->kind == CHECK_FINISH)
    check_finish(arena, space, object, result);
  else if (result->kind == CHECK_LIVELOCK)
    check_livelock(arena, space, object, result);
  else if (result->kind == CHECK_OVERLAP)
    check_overlap(arena, space, object, result);
  else if (result->kind == CHECK_SLIP)
    check_slips(arena, uml_running_machine(object), result);
}

void check_machines(Arena *arena, const Space *space, ResultList results) {
  FOR_EACH (Result *result, results) {
    if (!(MACHINE_CHECKS & 1U << result->kind))
      continue;
    FOR_EACH (const UmlObject *object, space->design->model->objects) {
      if (uml_running_machine(object))
        check_object(arena, space, object, result);
    }
    if (result->kind == CHECK_SLIP)
      continue;
    result->states += space->nodes.len;
    result->queue_size = MAX(result->queue_size, space->design->options.queue_size);
    if (result->kind == CHECK_COVERAGE && check_coverage(arena, space, result))
      continue;
    result->is_bounded |= space->is_bounded;
    result->reason = space->cut_short ? space->cut_short : result->reason;
  }
}

void check_sequence(Arena *arena, const UmlInteraction *interaction, ResultList results) {
  if (interaction->is_forbidden)
    return;
  FOR_EACH (Result *result, results) {
    if (result->kind == CHECK_RACE)
      check_races(arena, interaction, result);
    else if (result->kind == CHECK_CHOICE)
      check_choices(arena, interaction, result);
    else if (result->kind == CHECK_DESTROYED)
      check_destroyed(arena, interaction, result);
  }
}

/* The model keeps no comments, so the files are read again. */
static AcceptanceList acceptances_of(Arena *arena, const UmlModel *model) {
  AcceptanceList acceptances = {0};
  g_autoptr(UmlModel) scratch = uml_model_new();
  g_autoptr(Diagnostics) unheard = diagnostics_new(false);
  FOR_EACH (UmlFile file, model->files) {
    g_autoptr(Source) source =
        source_may_be_referred_to(file.path) ? source_load(scratch, file.path, unheard) : NULL;
    if (source)
      find_acceptances(arena, file.path, g_array_index(source->texts, SourceText, 0).text,
                       &acceptances);
  }
  return acceptances;
}

ResultList check_model(Arena *arena, const UmlModel *model, guint kinds, const SpaceLimits *limits,
                       Diagnostics *diagnostics) {
  const ResultList results = results_for(arena, kinds, (Place){0});
  const Space *space =
      kinds & MACHINE_CHECKS ? space_explore(arena, model, limits, diagnostics) : NULL;
  if (space)
    check_machines(arena, space, results);
  FOR_EACH (const UmlInteraction *interaction, model->interactions) {
    if ((kinds & SEQUENCE_CHECKS) && diagnostics_raise(diagnostics, &interaction->problems))
      check_sequence(arena, interaction, results);
  }
  const AcceptanceList acceptances = acceptances_of(arena, model);
  FOR_EACH (Result *result, results) {
    const bool is_of_machines = (MACHINE_CHECKS & 1U << result->kind) != 0;
    if (is_of_machines ? !space : model->interactions.len == 0) {
      result->reason = is_of_machines ? "the design has an error" : "there is no sequence diagram";
      result->is_unchecked = true;
    }
    conclude(result, acceptances);
  }
  return results;
}
