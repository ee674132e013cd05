#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace pitchwell::io {

/// The path that stands for standard input or output.
inline constexpr std::string_view standard_stream = "-";

/// The name to use in a message: the path on one line, or "standard input" or "standard output".
std::string input_name(std::string_view path);
std::string output_name(std::string_view path);

/// "take.wav" for "songs/take.wav".
std::string file_name(std::string_view path);
/// "songs" for "songs/take.wav", and "." for "take.wav".
std::string folder_of(std::string_view path);
/// In lower case and without the dot; empty if there is none.
std::string extension_of(std::string_view path);
std::string without_extension(std::string_view path);

/// The same for every name that a file has: its device and inode.
using FileIdentity = std::pair<std::uint64_t, std::uint64_t>;
std::optional<FileIdentity> identity_of(const std::string& path) noexcept;

bool exists(const std::string& path) noexcept;
bool is_folder(const std::string& path) noexcept;
/// Makes the folder and its parents. Throws Error.
void make_folders(const std::string& path);

/// Whether its extension is that of a sound or video file.
bool is_recording_name(std::string_view path);

/// The recordings in `folder` and below, known by their extensions, relative to it and sorted. Hidden files
/// and folders are left out, and so is all of `except_folder`. Throws Error.
std::vector<std::string> list_recordings(const std::string& folder, const std::string& except_folder = {});

/// Where the edits of a take live: "take.wav.pitchwell.json" for "take.wav".
std::string edit_file_path(std::string_view take_path);

}  // namespace pitchwell::io
