#include "dsp/control/choices_handover.h"

namespace pitchwell {

void ChoicesHandover::set(AnyParameter parameter, float value) noexcept {
  values_.set(parameter, value);
  has_news_ = true;
}

void ChoicesHandover::publish(const Choices& choices) {
  if (choices.notes != published_.notes || choices.scala != published_.scala ||
      choices.keymap != published_.keymap)
    publish_texts(choices);
  for (const AnyParameter parameter : all_parameters) values_.set(parameter, choices[parameter]);
  has_news_ = true;
}

void ChoicesHandover::publish_texts(const Choices& choices, const MidiKeys& held_keys) {
  texts_.publish({choices.note_list(), choices.tuning(), held_keys});
  published_ = choices;
}

}  // namespace pitchwell
