#include "lv2/text_store.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "dsp/error.h"
#include "dsp/music/scala.h"
#include "dsp/text/text.h"

namespace pitchwell::lv2 {
namespace {

std::string_view file_name(std::string_view path) {
  const std::string_view name = path.substr(path.rfind('/') + 1);
  return name.empty() ? path : name;
}

// Reads just past the limit, so that the parser refuses a file that is too large.
std::string read_file(const std::string& path) {
  std::string bytes(most_scala_bytes + 1, '\0');
  // Without O_NONBLOCK a named pipe would hold the host's worker for ever.
  const int file = open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC | O_NOCTTY);
  struct stat status {};
  int error = file < 0 || fstat(file, &status) != 0 ? errno : 0;
  std::size_t size = 0;
  while (error == 0 && S_ISREG(status.st_mode) && size < bytes.size()) {
    const ssize_t count = read(file, bytes.data() + size, bytes.size() - size);
    if (count == 0) break;
    if (count > 0) size += static_cast<std::size_t>(count);
    if (count < 0 && errno != EINTR) error = errno;
  }
  if (file >= 0) close(file);
  if (error != 0) throw Error(quote(file_name(path)) + ": " + std::generic_category().message(error));
  if (!S_ISREG(status.st_mode)) throw Error(quote(file_name(path)) + " is not a regular file");
  return bytes.substr(0, size);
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
  snapshots_.publish(newest_);
  return newest_.error;
}

void TextStore::change_notes(const TextChanges& changes) {
  const std::optional<TextValue>& notes = changes[TextSetting::notes];
  if (!notes) return;
  newest_.notes = parse_notes(notes->text);
  // Hosts save text as Turtle, which has to be UTF-8.
  values_[TextSetting::notes] = {decode_text(notes->text), {}};
}

void TextStore::change_tuning(const TextChanges& changes) {
  PerText<TextValue> values = values_;
  for (const TextSetting setting : {TextSetting::scala_file, TextSetting::keymap_file}) {
    const std::optional<TextValue>& change = changes[setting];
    if (!change) continue;
    const bool is_unread = !change->text.empty() && change->contents.empty();
    values[setting] = {decode_text(change->text), is_unread ? read_file(change->text) : change->contents};
  }
  const TextValue& scala = values[TextSetting::scala_file];
  const TextValue& keymap = values[TextSetting::keymap_file];
  const ScalaScale scale =
      scala.text.empty() ? ScalaScale{} : parse_scala(file_name(scala.text), scala.contents);
  newest_.tuning = keymap.text.empty()
                       ? make_tuning(scale)
                       : make_tuning(scale, parse_keymap(file_name(keymap.text), keymap.contents));
  values_ = std::move(values);
}

}  // namespace pitchwell::lv2
