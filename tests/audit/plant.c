// Inserts the audit's assertions.
#include "plant.h"

#include "ir/edit.h"

enum {
  GHOST_WIDTH = 32,
  GHOST_LOW = 1,
  GHOST_MIDDLE = 2,
  GHOST_GAP = 3,
  GHOST_HIGH = 4,
  GHOST_BEYOND = 5,
};

Program *plant_nothing(const Program *checked, OwnProperties own) {
  Program *program = program_clone(checked);
  const Expression *always = expression_bool(&program->arena, true);
  const Expression *never = expression_bool(&program->arena, false);
  VECTOR_EACH(function, &program->functions) {
    EACH_INSTRUCTION(instruction, *function) {
      if (instruction->kind == INSTRUCTION_ASSERT) {
        const Expression *kept = own == OWN_PROPERTIES_ASSUMED ? instruction->operands[0] : always;
        *instruction = instruction_assume(program, instruction->location, kept);
      } else if (instruction->kind == INSTRUCTION_UNSUPPORTED) {
        *instruction = instruction_assume(program, instruction->location, never);
      }
    }
  }
  program->properties.count = 0;
  return program;
}

static Location location_of(AuditSpot spot) {
  const InstructionList *list = &spot.block->instructions;
  return spot.position < list->count ? list->items[spot.position].location
                                     : spot.block->exit.location;
}

static void deny(Program *program, AuditSpot spot, const Expression *condition) {
  Location location = location_of(spot);
  uint32_t property = program_add_property(program, (Property){.kind = PROPERTY_ASSERTION,
                                                               .location = location,
                                                               .statement = location,
                                                               .function = spot.function->name,
                                                               .description = "audit"});
  condition = expression_unary(&program->arena, OPERATOR_NOT, condition);
  spot_insert(spot, program, instruction_assert(program, location, condition, property));
}

static const Expression *condition_in(Program *program, const Sighting *sighting) {
  return program_import_expression(program, &program->arena, sighting->condition);
}

Program *plant_denial(const Program *checked, OwnProperties own, const Sighting *sighting) {
  Program *program = plant_nothing(checked, own);
  deny(program, sighting->spot, condition_in(program, sighting));
  return program;
}

static const Expression *ghost_value(Program *program, unsigned value) {
  return expression_constant(&program->arena, type_unsigned(GHOST_WIDTH), value);
}

static void assign(Program *program, AuditSpot spot, Variable *ghost, const Expression *value) {
  spot_insert(spot, program, instruction_assign(program, location_of(spot), ghost, value));
}

Program *plant_control(const Program *checked, OwnProperties own, const SightingPair *pair,
                       Control control) {
  Program *program = plant_nothing(checked, own);
  Arena *arena = &program->arena;
  Variable *ghost = program_add_variable(program, NULL, "ghost", type_unsigned(GHOST_WIDTH));
  const Expression *name = expression_variable(arena, ghost);
  const Expression *low = ghost_value(program, GHOST_LOW);
  VECTOR_PUSH(&ghost->initializers, (Initializer){0, low});

  AuditSpot earlier = pair->earlier.spot;
  assign(program, earlier, ghost,
         expression_conditional(arena, condition_in(program, &pair->earlier),
                                ghost_value(program, GHOST_HIGH), low));

  AuditSpot spot = pair->sighting.spot;
  spot.position += spot.block == earlier.block && spot.position >= earlier.position;
  const Expression *seen = condition_in(program, &pair->sighting);
  if (control == CONTROL_IN_GAP) {
    // Intervals know congruences, so two values would not hide the gap from them.
    assign(program, spot, ghost,
           expression_conditional(arena, seen, name, ghost_value(program, GHOST_MIDDLE)));
    spot.position++;
  }
  const Expression *absent =
      ghost_value(program, control == CONTROL_IN_GAP ? GHOST_GAP : GHOST_BEYOND);
  deny(program, spot,
       expression_binary(arena, OPERATOR_AND, seen,
                         expression_binary(arena, OPERATOR_EQUAL, name, absent)));
  return program;
}
