#include "lv2/text_store.h"

#include "dsp/error.h"
#include "dsp/text/text.h"

namespace pitchwell::lv2 {
namespace {

std::string_view file_name(std::string_view path) {
  const std::string_view name = path.substr(path.rfind('/') + 1);
  return name.empty() ? path : name;
}

}  // namespace

std::string TextStore::edit(TextSetting setting, std::string_view text) {
  TextChanges changes;
  changes[setting] = TextValue{std::string(text), {}};
  return apply(changes, true);
}

std::string TextStore::restore(const TextChanges& changes) {
  return changes == TextChanges{} ? std::string() : apply(changes, false);
}

void TextStore::report(const std::string& error) {
  const std::lock_guard lock(mutex_);
  newest_.error = error;
  snapshots_.publish(newest_);
}

PerText<TextValue> TextStore::values() const {
  const std::lock_guard lock(mutex_);
  return values_;
}

std::string TextStore::apply(const TextChanges& changes, bool is_edit) {
  const std::lock_guard lock(mutex_);
  const PerText<TextValue> before = values_;
  newest_.error.clear();
  // Apart, so that a state with bad notes still gives its tuning, and the other way round.
  for (const auto change : {&TextStore::change_notes, &TextStore::change_tuning}) {
    try {
      (this->*change)(changes);
    } catch (const Error& error) {
      newest_.error = error.what();
    }
  }
  for (const TextSetting setting : text_settings) newest_.texts[setting] = values_[setting].text;
  if (is_edit && values_ != before) ++newest_.edits;
  handover_.publish_texts(choices_);
  snapshots_.publish(newest_);
  return newest_.error;
}

void TextStore::change_notes(const TextChanges& changes) {
  const std::optional<TextValue>& notes = changes[TextSetting::notes];
  if (!notes) return;
  choices_.set_notes(notes->text);
  values_[TextSetting::notes] = {choices_.notes, {}};
}

void TextStore::change_tuning(const TextChanges& changes) {
  PerText<TextValue> values = values_;
  Choices choices = choices_;
  for (const TextSetting setting : {TextSetting::scala_file, TextSetting::keymap_file}) {
    const std::optional<TextValue>& change = changes[setting];
    if (!change) continue;
    const TuningFile which = setting == TextSetting::scala_file ? TuningFile::scala : TuningFile::keymap;
    // Hosts save text as Turtle, which has to be UTF-8.
    TextValue& value = values[setting] = {decode_text(change->text), change->contents};
    choices.text_of(which).clear();
    if (value.text.empty()) continue;
    if (value.contents.empty())
      value.contents = read_tuning_file(change->text, quote(file_name(change->text)));
    choices.restore_tuning_file(which, file_name(value.text), value.contents);
  }
  newest_.tuning = choices.tuning();
  choices_ = std::move(choices);
  values_ = std::move(values);
}

}  // namespace pitchwell::lv2
