-- Builds a session with plugins in it, or reloads and exports one. test_hosts.py sets the variables.
local folder = os.getenv("FOLDER")
local no_group = PBD.GroupControlDisposition.NoGroup
local from_user = ARDOUR.TransportRequestSource.TRS_UI

local function wait_until(condition, what)
  for _ = 1, 5000 do
    if condition() then return end
    sleep(0.02)
  end
  error("time ran out while waiting for " .. what)
end

local function control_number(plugin, label)
  local number = 0
  for port = 0, plugin:parameter_count() - 1 do
    if plugin:parameter_is_control(port) then
      if plugin:parameter_label(port) == label then return number end
      number = number + 1
    end
  end
  error("no control " .. label)
end

local function set_controls(processor, values)
  for label, value in pairs(values) do
    local number = control_number(processor:to_insert():plugin(0), label)
    assert(ARDOUR.LuaAPI.set_processor_param(processor, number, value))
    wait_until(function() return ARDOUR.LuaAPI.get_processor_param(processor, number) == value end, label)
  end
end

local function new_track(name, channels)
  return Session:new_audio_track(channels, channels, nil, 1, name, ARDOUR.PresentationInfo.max_order,
                                 ARDOUR.TrackMode.Normal, true):front()
end

local function add_plugin(track, uri)
  local processor = ARDOUR.LuaAPI.new_plugin(Session, uri, ARDOUR.PluginType.LV2, "")
  assert(not processor:isnil(), uri .. " was not found")
  assert(track:add_processor_by_index(processor, 0, nil, true) == 0)
  return processor
end

local function arm(tracks, value)
  for _, track in ipairs(tracks) do
    track:rec_enable_control():set_value(value, no_group)
    wait_until(function() return track:rec_enable_control():get_value() == value end, "the record button")
  end
end

-- Lua cannot import a file, so this records silence, and the test puts its takes in those files' places.
local function record(tracks, frames)
  arm(tracks, 1)
  Session:maybe_enable_record()
  Session:request_roll(from_user)
  wait_until(function() return Session:transport_sample() > frames end, "the recording")
  Session:request_stop(false, false, from_user)
  for _, track in ipairs(tracks) do
    wait_until(function() return track:playlist():n_regions() > 0 and Session:transport_stopped() end, "a region")
  end
  arm(tracks, 0)
end

local function create()
  assert(create_session(folder, "song", 48000))
  local track = new_track("voice", 1)
  record({ track }, 60000)
  local processor = add_plugin(track, "urn:pitchwell:mono")
  local plugin = processor:to_insert():plugin(0)
  -- The selector searches the tags, which Ardour makes of this.
  assert(plugin:get_info().category:lower():find("tune"), plugin:get_info().category)
  assert(plugin:load_preset(plugin:preset_by_uri(os.getenv("PRESET"))))
  set_controls(processor, { Mode = 1, Scale = 15 })
  wait_until(function() return processor:to_insert():signal_latency() > 480 end, "the new latency")
  assert(Session:save_state("", false, false, false, false, false) == 0)
end

local function export_as(name, frames)
  local job = Session:simple_export()
  job:set_name(name)
  job:set_folder(folder .. "/export")
  job:set_range(0, frames)
  assert(job:set_preset("75969a1c-3133-4694-864b-a1fa50e43348")) -- WAV at the session's rate
  assert(job:run_export())
end

local function export()
  assert(load_session(folder, "song"))
  local insert = Session:route_by_name("voice"):nth_plugin(0):to_insert()
  wait_until(function() return insert:signal_latency() > 480 end, "the latency")
  export_as("tuned", 48000)
  insert:enable(false)
  wait_until(function() return not insert:enabled() end, "the bypass")
  export_as("bypassed", 48000)
end

-- As docs/listener.md tells it. Only the singer is heard, on the master's inputs from `side` on.
local function route(source, listener_uri, listening, singer, corrector_uri, correcting, side)
  local channels = source:n_inputs():n_audio()
  source:set_strict_io(false)
  local listener = add_plugin(source, listener_uri)
  set_controls(listener, listening)
  assert(listener:output_streams():n_audio() == channels and listener:to_insert():signal_latency() == 0)
  local corrector = add_plugin(singer, corrector_uri)
  set_controls(corrector, correcting)
  assert(singer:add_sidechain(corrector))
  local sidechain = corrector:to_insert():sidechain_input()
  if sidechain:n_ports():n_midi() == 0 then assert(sidechain:add_port("", nil, ARDOUR.DataType("midi")) == 0) end
  local pins = corrector:to_insert():input_map(0)
  pins:set(ARDOUR.DataType("midi"), 0, 0)
  corrector:to_insert():set_input_map(0, pins)
  source:output():disconnect_all(nil)
  singer:output():disconnect_all(nil)
  assert(sidechain:midi(0):connect(source:output():midi(0):name()) == 0)
  for channel = 0, singer:n_outputs():n_audio() - 1 do
    assert(singer:output():audio(channel):connect(Session:master_out():input():audio(side + channel):name()) == 0)
  end
end

local function create_listeners()
  assert(create_session(folder, "song", 48000))
  local band, lead, guide, double = new_track("band", 2), new_track("lead", 1), new_track("guide", 1),
                                    new_track("double", 1)
  record({ band, lead, guide, double }, 10000)
  route(band, "urn:pitchwell:listener", { ["Listen for"] = 1 }, lead, "urn:pitchwell:mono", { MIDI = 2 }, 0)
  route(guide, "urn:pitchwell:listener-mono", {}, double, "urn:pitchwell:mono", { MIDI = 1 }, 1)
  assert(Session:save_state("", false, false, false, false, false) == 0)
end

-- As docs/harmony.md tells it. On the left is a third above the lead, and on the right a voice on the keys.
local function create_harmony()
  assert(create_session(folder, "song", 48000))
  local band, lead = new_track("band", 2), new_track("lead", 1)
  record({ band, lead }, 10000)
  lead:set_strict_io(false)
  local voices = { MIDI = 2, Mode = 1, ["Lead gain"] = -90, ["Voice 1 interval"] = 3, ["Voice 1 pan"] = -1,
                   ["Voice 2 interval"] = 16, ["Voice 2 pan"] = 1 }
  route(band, "urn:pitchwell:listener", { ["Listen for"] = 2 }, lead, "urn:pitchwell:harmony", voices, 0)
  wait_until(function() return lead:nth_plugin(0):to_insert():signal_latency() > 480 end, "the new latency")
  assert(Session:save_state("", false, false, false, false, false) == 0)
end

local function export_listeners()
  assert(load_session(folder, "song"))
  local frames = tonumber(os.getenv("FRAMES"))
  for track in Session:get_tracks():iter() do
    for region in track:to_track():playlist():region_list():iter() do
      region:set_length(Temporal.timecnt_t(frames))
    end
  end
  export_as("followed", frames)
end

local steps = { create = create, export = export, create_listeners = create_listeners,
                create_harmony = create_harmony, export_listeners = export_listeners }
AudioEngine:set_backend("None (Dummy)", "", "")
steps[os.getenv("STEP")]()
collectgarbage()
close_session()
io.stderr:write("finished\n")
