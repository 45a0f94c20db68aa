/* The passes of the resolver, in order. Each fills its part of the model, takes the results of
 * earlier passes that it reads, and returns its own. It adds to an earlier result only where its
 * header takes that without `const`. Each goes on after an error, so that all errors are reported
 * at once.
 *
 * In resolve/, the passes lie in structure/, behaviour/ and scenarios/, which do not include each
 * other. They meet in the tables of symbols/, and share the type checker of actions/. */
#include "uml/resolve.h"

#include "uml/faults.h"
#include "uml/resolve/actions/data_flow.h"
#include "uml/resolve/behaviour/behaviours.h"
#include "uml/resolve/behaviour/choice.h"
#include "uml/resolve/behaviour/end_states.h"
#include "uml/resolve/behaviour/machines.h"
#include "uml/resolve/behaviour/ports.h"
#include "uml/resolve/behaviour/time.h"
#include "uml/resolve/behaviour/triggers.h"
#include "uml/resolve/scenarios/assumptions.h"
#include "uml/resolve/scenarios/environment.h"
#include "uml/resolve/scenarios/interaction_uses.h"
#include "uml/resolve/scenarios/interactions.h"
#include "uml/resolve/scenarios/lifelines.h"
#include "uml/resolve/scenarios/members.h"
#include "uml/resolve/scenarios/properties.h"
#include "uml/resolve/scenarios/vacuity.h"
#include "uml/resolve/structure/attributes.h"
#include "uml/resolve/structure/classes.h"
#include "uml/resolve/structure/constants.h"
#include "uml/resolve/structure/initial_values.h"
#include "uml/resolve/structure/links.h"
#include "uml/resolve/structure/mentions.h"
#include "uml/resolve/structure/merge.h"
#include "uml/resolve/structure/objects.h"
#include "uml/resolve/structure/sets.h"
#include "uml/resolve/structure/signals.h"
#include "uml/resolve/structure/strings.h"

static void run_passes(Resolver *resolver, const UmlResolveOptions *options) {
  confine_readers_assumptions(resolver);
  if (options->network) {
    resolver->model->network = NULL;
    uml_read_faults(resolver->model, resolver->diagnostics, options->network,
                    (Place){.file = "--network"}, true, &resolver->model->network);
  }

  /* Classes and signals */
  Inference inference = {.untyped = arena_table(resolver->scratch)};
  Declarations declarations = merge_declarations(resolver);
  const Members members = resolve_classes(resolver, &declarations, &inference);
  Signals signals = resolve_signals(resolver, &declarations, &inference);
  name_anonymous_classes(resolver);
  const DefinitionList definitions =
      define_constants(resolver, options->definitions, &members, &declarations);
  type_strings(resolver, &signals);

  /* State machines, but for their texts */
  const MachineChoice choice = choose_machines(resolver, options->machines, &declarations);
  Machines machines =
      build_machines(resolver, &declarations, &members, &choice, &signals, &inference);
  const States *states = &machines.states;
  const Triggers *triggers = &machines.triggers;

  /* Objects and links */
  Mentions mentions = collect_mentions(resolver, &declarations, &signals);
  type_collections(resolver, &declarations, &mentions);
  Symbols symbols = {.declarations = &declarations,
                     .members = &members,
                     .signals = &signals,
                     .inference = &inference,
                     .states = states,
                     .triggers = triggers,
                     .mentions = &mentions};
  Objects objects = no_objects(resolver);
  symbols.objects = &objects;
  check_definitions(resolver, &symbols, &definitions);
  objects = resolve_objects(resolver, &symbols);
  check_definitions(resolver, &symbols, &definitions);
  if (select_members(resolver, &symbols))
    mentions = collect_mentions(resolver, &declarations, &signals);
  bind_lifelines(resolver, &declarations, &members, &objects);
  complete_attributes(resolver, &symbols, &inference);
  open_sets(resolver, &symbols);
  const Links links = connect_objects(resolver, &declarations, &members, &mentions, &objects);
  close_sets(resolver);
  resolve_loss_limits(resolver, &symbols);

  /* Guards and behaviours */
  list_trigger_parameters(&objects, &machines.triggers);
  resolve_behaviors(resolver, &symbols, &links, &signals, &inference);
  DataFlow flow = analyse_data_flow(resolver, triggers, &objects, &links);

  /* Scenarios and properties */
  const Scenarios scenarios = resolve_interactions(resolver, &symbols, &flow);
  substitute_interaction_uses(resolver, &signals, &scenarios);
  find_vacuous_scenarios(resolver, triggers, &objects);
  resolve_properties(resolver, &symbols, &flow);

  /* What rests on all that is sent, set and compared */
  const PortSignals port_signals = route_signals(resolver, triggers, &objects, &links, &flow);
  resolve_initial_values(resolver, &symbols, &links, &flow, &objects);
  resolve_environment(resolver, options->openness, triggers, &objects, &flow, &port_signals,
                      &signals);

  resolve_time(resolver, &symbols, &flow);
  resolve_end_states(resolver, options->end_states, &declarations, states, &objects);
  confine_scenario_assumptions(resolver);
}

bool uml_resolve(UmlModel *model, const UmlResolveOptions *options, Diagnostics *diagnostics) {
  g_autoptr(Arena) scratch = arena_new();
  Quota quota = {0};
  Resolver resolver = {.model = model,
                       .arena = model->arena,
                       .scratch = scratch,
                       .diagnostics = diagnostics,
                       .quota = &quota,
                       .suffixes = names_new(scratch)};
  run_passes(&resolver, options);
  return diagnostics->errors == 0;
}

bool uml_is_end_state(const UmlObject *object, const UmlVertex *state) {
  FOR_EACH (const UmlVertex *end, object->end_states) {
    if (end == state)
      return true;
  }
  return state->is_end;
}

const UmlSignal *uml_arriving_signal(const UmlObject *sender, const UmlAttribute *port,
                                     const UmlSignal *signal) {
  FOR_EACH (const UmlRoute route, sender->routes) {
    if (route.port == port && route.signal == signal)
      return route.arriving;
  }
  return signal;
}
