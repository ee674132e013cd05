"""A small window from which a file can be dragged, as from a file manager."""

import importlib
import sys

import gi

gi.require_versions({"Gdk": "4.0", "Gtk": "4.0"})
Gdk, GLib, Gtk = (importlib.import_module(f"gi.repository.{name}") for name in ("Gdk", "GLib", "Gtk"))

Gtk.init()
uris = GLib.Bytes.new(f"{GLib.filename_to_uri(sys.argv[1])}\r\n".encode())
window = Gtk.Window(title="Drag source", decorated=False, default_width=100, default_height=100)
window.add_controller(Gtk.DragSource(content=Gdk.ContentProvider.new_for_bytes("text/uri-list", uris)))
window.present()
GLib.MainLoop().run()
