#include "src/commands/translate.h"

#include "src/export/dot.h"
#include "src/export/emit.h"
#include "src/export/plantuml/model.h"

void complete_description(Invocation *invocation) {
  const UmlModel *model = invocation->model;
  design_lower(
      invocation->arena, model,
      &(DesignOptions){.queue_size = 1,
                       .is_timed = check_is_timed(model, &invocation->options.check, NULL)},
      invocation->diagnostics);
  FOR_EACH (const UmlInteraction *scenario, model->interactions) {
    diagnostics_raise(invocation->diagnostics, &scenario->problems);
  }
  FOR_EACH (const UmlProperty *property, model->properties) {
    diagnostics_raise(invocation->diagnostics, &property->problems);
  }
}

bool emit_model(Invocation *invocation, GError **error) {
  const Options *options = &invocation->options;
  if (options->format == FORMAT_PLANTUML) {
    complete_description(invocation);
    if (invocation->diagnostics->errors == 0)
      model_write_plantuml(invocation->out, invocation->model);
    return true;
  }
  const bool names_observer =
      options->check.scenarios || options->formulas || options->check.forbidden;
  if (options->format == FORMAT_DOT && !names_observer) {
    model_write_dot(invocation->out, invocation->model);
    return true;
  }
  CheckOptions check = options->check;
  if (options->format == FORMAT_DOT)
    check.kinds = NAMED_CHECKS_ONLY;
  check.is_timed |= options->format == FORMAT_UPPAAL;
  const Plan *plan = plan_translation(invocation->arena, invocation->model, &check,
                                      invocation->diagnostics, error);
  const Emission emissions[] = {[FORMAT_PROMELA] = EMIT_PROMELA,
                                [FORMAT_SMV] = EMIT_SMV,
                                [FORMAT_AIGER] = EMIT_AIGER,
                                [FORMAT_DOT] = EMIT_OBSERVER_DOT,
                                [FORMAT_UPPAAL] = EMIT_UPPAAL};
  return plan &&
         emit_checks(invocation->out, plan, emissions[options->format], invocation->diagnostics);
}
