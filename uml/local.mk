libhugoc_a_SOURCES += \
  uml/action.h \
  uml/concern.h \
  uml/duration.c uml/duration.h \
  uml/faults.c uml/faults.h \
  uml/hierarchy.c uml/hierarchy.h \
  uml/model.c uml/model.h \
  uml/operator.c uml/operator.h \
  uml/resolve.c uml/resolve.h \
  uml/spell.c uml/spell.h \
  uml/resolve/fragments.c uml/resolve/fragments.h \
  uml/resolve/quota.c uml/resolve/quota.h \
  uml/resolve/resolver.c uml/resolve/resolver.h \
  uml/resolve/actions/assumptions.c uml/resolve/actions/assumptions.h \
  uml/resolve/actions/choices.c uml/resolve/actions/choices.h \
  uml/resolve/actions/collections.c uml/resolve/actions/collections.h \
  uml/resolve/actions/conditions.c uml/resolve/actions/conditions.h \
  uml/resolve/actions/constants.c uml/resolve/actions/constants.h \
  uml/resolve/actions/creation.c uml/resolve/actions/creation.h \
  uml/resolve/actions/data_flow.c uml/resolve/actions/data_flow.h \
  uml/resolve/actions/durations.c uml/resolve/actions/durations.h \
  uml/resolve/actions/expressions.c uml/resolve/actions/expressions.h \
  uml/resolve/actions/invocations.c uml/resolve/actions/invocations.h \
  uml/resolve/actions/lifetimes.c uml/resolve/actions/lifetimes.h \
  uml/resolve/actions/loops.c uml/resolve/actions/loops.h \
  uml/resolve/actions/names.c uml/resolve/actions/names.h \
  uml/resolve/actions/nodes.c uml/resolve/actions/nodes.h \
  uml/resolve/actions/parameters.c uml/resolve/actions/parameters.h \
  uml/resolve/actions/quantifiers.c uml/resolve/actions/quantifiers.h \
  uml/resolve/actions/receivers.c uml/resolve/actions/receivers.h \
  uml/resolve/actions/sets.c uml/resolve/actions/sets.h \
  uml/resolve/actions/state_tests.c uml/resolve/actions/state_tests.h \
  uml/resolve/actions/statements.c uml/resolve/actions/statements.h \
  uml/resolve/actions/type_checker.c uml/resolve/actions/type_checker.h \
  uml/resolve/behaviour/behaviours.c uml/resolve/behaviour/behaviours.h \
  uml/resolve/behaviour/choice.c uml/resolve/behaviour/choice.h \
  uml/resolve/behaviour/end_states.c uml/resolve/behaviour/end_states.h \
  uml/resolve/behaviour/expand.c uml/resolve/behaviour/expand.h \
  uml/resolve/behaviour/machines.c uml/resolve/behaviour/machines.h \
  uml/resolve/behaviour/ports.c uml/resolve/behaviour/ports.h \
  uml/resolve/behaviour/repair.c uml/resolve/behaviour/repair.h \
  uml/resolve/behaviour/time.c uml/resolve/behaviour/time.h \
  uml/resolve/behaviour/transition_labels.c uml/resolve/behaviour/transition_labels.h \
  uml/resolve/behaviour/triggers.c uml/resolve/behaviour/triggers.h \
  uml/resolve/behaviour/vertices.c uml/resolve/behaviour/vertices.h \
  uml/resolve/behaviour/warnings.c uml/resolve/behaviour/warnings.h \
  uml/resolve/scenarios/arguments.c uml/resolve/scenarios/arguments.h \
  uml/resolve/scenarios/assumptions.c uml/resolve/scenarios/assumptions.h \
  uml/resolve/scenarios/environment.c uml/resolve/scenarios/environment.h \
  uml/resolve/scenarios/interaction_uses.c uml/resolve/scenarios/interaction_uses.h \
  uml/resolve/scenarios/interactions.c uml/resolve/scenarios/interactions.h \
  uml/resolve/scenarios/lifelines.c uml/resolve/scenarios/lifelines.h \
  uml/resolve/scenarios/members.c uml/resolve/scenarios/members.h \
  uml/resolve/scenarios/messages.c uml/resolve/scenarios/messages.h \
  uml/resolve/scenarios/properties.c uml/resolve/scenarios/properties.h \
  uml/resolve/scenarios/samples.c uml/resolve/scenarios/samples.h \
  uml/resolve/scenarios/vacuity.c uml/resolve/scenarios/vacuity.h \
  uml/resolve/scenarios/variables.c uml/resolve/scenarios/variables.h \
  uml/resolve/structure/attributes.c uml/resolve/structure/attributes.h \
  uml/resolve/structure/classes.c uml/resolve/structure/classes.h \
  uml/resolve/structure/constants.c uml/resolve/structure/constants.h \
  uml/resolve/structure/generalisation.c uml/resolve/structure/generalisation.h \
  uml/resolve/structure/initial_values.c uml/resolve/structure/initial_values.h \
  uml/resolve/structure/links.c uml/resolve/structure/links.h \
  uml/resolve/structure/mentions.c uml/resolve/structure/mentions.h \
  uml/resolve/structure/merge.c uml/resolve/structure/merge.h \
  uml/resolve/structure/objects.c uml/resolve/structure/objects.h \
  uml/resolve/structure/pools.c uml/resolve/structure/pools.h \
  uml/resolve/structure/populations.c uml/resolve/structure/populations.h \
  uml/resolve/structure/sets.c uml/resolve/structure/sets.h \
  uml/resolve/structure/signals.c uml/resolve/structure/signals.h \
  uml/resolve/structure/strings.c uml/resolve/structure/strings.h \
  uml/resolve/symbols/declarations.c uml/resolve/symbols/declarations.h \
  uml/resolve/symbols/inference.c uml/resolve/symbols/inference.h \
  uml/resolve/symbols/links.c uml/resolve/symbols/links.h \
  uml/resolve/symbols/members.h \
  uml/resolve/symbols/mentions.c uml/resolve/symbols/mentions.h \
  uml/resolve/symbols/objects.c uml/resolve/symbols/objects.h \
  uml/resolve/symbols/port_signals.h \
  uml/resolve/symbols/signals.c uml/resolve/symbols/signals.h \
  uml/resolve/symbols/signatures.c uml/resolve/symbols/signatures.h \
  uml/resolve/symbols/states.c uml/resolve/symbols/states.h \
  uml/resolve/symbols/symbols.c uml/resolve/symbols/symbols.h \
  uml/resolve/symbols/triggers.c uml/resolve/symbols/triggers.h \
  uml/resolve/symbols/types.c uml/resolve/symbols/types.h \
  uml/syntax/expression.c \
  uml/syntax/lexer.c uml/syntax/lexer.h \
  uml/syntax/parser.c uml/syntax/parser.h \
  uml/syntax/range.c uml/syntax/range.h \
  uml/syntax/statement.c \
  uml/syntax/syntax.h \
  uml/syntax/words.c uml/syntax/words.h

check_PROGRAMS += tests/uml/uml
tests_uml_uml_SOURCES = \
  tests/uml/actions.c \
  tests/uml/designs.c \
  tests/uml/durations.c \
  tests/uml/limits.c \
  tests/uml/main.c \
  tests/uml/print.c \
  tests/uml/tests.h
