"""A program's widgets, as the accessibility bus shows them to a screen reader.

pyatspi waits for each answer before it asks the next question, and needs several for one widget.
Here all questions about a tree are under way together.
"""

import functools
import itertools

from gi.repository import Gio, GLib
from pyatspi import Atspi

ACCESSIBLE = "org.a11y.atspi.Accessible"
ACTION = "org.a11y.atspi.Action"
PROPERTIES = "org.freedesktop.DBus.Properties"


def _call(bus, owner, path, interface, method, arguments=None):
    return bus.call_sync(owner, path, interface, method, arguments, None, Gio.DBusCallFlags.NONE, -1).unpack()[0]


@functools.cache
def _bus():
    address = _call(Gio.bus_get_sync(Gio.BusType.SESSION), "org.a11y.Bus", "/org/a11y/bus", "org.a11y.Bus", "GetAddress")
    flags = Gio.DBusConnectionFlags.AUTHENTICATION_CLIENT | Gio.DBusConnectionFlags.MESSAGE_BUS_CONNECTION
    return Gio.DBusConnection.new_for_address_sync(address, flags, None, None)


class Node:
    """A widget, which is also the list of its children. One that has gone raises GLib.Error."""

    def __init__(self, owner, path):
        self.owner, self.path = owner, path

    def _ask(self, interface, method, signature=None, *arguments):
        return _call(_bus(), self.owner, self.path, interface, method, signature and GLib.Variant(signature, arguments))

    def _get(self, name, interface=ACCESSIBLE):
        return self._ask(PROPERTIES, "Get", "(ss)", interface, name)

    @functools.cached_property
    def name(self):
        """As it was when the node was found."""
        return self._get("Name")

    @property
    def description(self):
        return self._get("Description")

    @property
    def role(self):
        return Atspi.role_get_name(Atspi.Role(self._ask(ACCESSIBLE, "GetRole")))

    @property
    def parent(self):
        return Node(*self._get("Parent"))

    @property
    def text(self):
        return self._ask("org.a11y.atspi.Text", "GetText", "(ii)", 0, self._get("CharacterCount", "org.a11y.atspi.Text"))

    @property
    def width(self):
        return self._ask("org.a11y.atspi.Component", "GetExtents", "(u)", int(Atspi.CoordType.WINDOW))[2]

    @property
    def height(self):
        return self._ask("org.a11y.atspi.Component", "GetExtents", "(u)", int(Atspi.CoordType.WINDOW))[3]

    def __iter__(self):
        return (Node(*child) for child in self._ask(ACCESSIBLE, "GetChildren"))

    def actions(self):
        """Asks until there is none left, because GTK 4.8 leaks its list of actions when asked for their number."""
        for index in itertools.count():
            try:
                name = self._ask(ACTION, "GetName", "(i)", index)
            except GLib.Error:
                return
            if not name:
                return
            yield name

    def do_action(self, index=0):
        return self._ask(ACTION, "DoAction", "(i)", index)

    def tree(self):
        """This node and all below it, in reading order. Starts again if a widget goes while it is read."""
        for _ in range(10):
            try:
                return _read_tree(self)
            except GLib.Error:
                self._get("Name")  # unless it was this one
        return _read_tree(self)


def _read_tree(root):
    name_property = GLib.Variant("(ss)", (ACCESSIBLE, "Name"))
    answers, children = [], {}
    open_questions = 0

    def ask(node, interface, method, arguments):
        nonlocal open_questions
        open_questions += 1
        _bus().call(
            node.owner, node.path, interface, method, arguments, None, Gio.DBusCallFlags.NONE, -1, None,
            lambda bus, result: answers.append((node, method, result))
        )

    def visit(address):
        node = Node(*address)
        ask(node, PROPERTIES, "Get", name_property)
        ask(node, ACCESSIBLE, "GetChildren", None)
        return node

    def in_order(node):
        yield node
        for child in children[node]:
            yield from in_order(child)

    top = visit((root.owner, root.path))
    while open_questions > 0:
        while not answers:
            GLib.MainContext.default().iteration(True)
        node, method, result = answers.pop()
        open_questions -= 1
        value = _bus().call_finish(result).unpack()[0]
        if method == "Get":
            node.name = value
        else:
            children[node] = [visit(address) for address in value]
    return list(in_order(top))


def application(pid):
    """The root of that process's widgets, or None while it has not shown up on the bus."""
    daemon = Node("org.freedesktop.DBus", "/org/freedesktop/DBus")
    for root in Node("org.a11y.atspi.Registry", "/org/a11y/atspi/accessible/root"):
        try:
            if daemon._ask(daemon.owner, "GetConnectionUnixProcessID", "(s)", root.owner) == pid:
                return root
        except GLib.Error:  # a program that has just ended
            pass
    return None
