"""Pop-up menus. They are never drawn: an entry is chosen by its label. Items count from 1."""

from collections.abc import Iterator
from typing import Any

from softgl.glut.state import Callback, Menu, MenuItem, state

__all__ = [
    *("glutCreateMenu", "glutDestroyMenu", "glutSetMenu", "glutGetMenu", "glutAttachMenu", "glutDetachMenu"),
    *("glutAddMenuEntry", "glutAddSubMenu", "glutChangeToMenuEntry", "glutChangeToSubMenu", "glutRemoveMenuItem"),
    *("glutMenuDestroyFunc", "glutSetMenuData", "glutGetMenuData"),
]


def glutCreateMenu(function: Callback) -> int:
    """Make a menu, and make it current."""
    state.menus_made += 1
    state.menu = state.menus[state.menus_made] = Menu(state.menus_made, function)
    return state.menu.id


def glutDestroyMenu(menu: int) -> None:
    """Destroy a menu."""
    doomed = state.menus.pop(menu, None)
    if doomed and doomed.on_destroy:
        doomed.on_destroy()
    if state.menu is doomed:
        state.menu = None


def glutSetMenu(menu: int) -> None:
    """Make a menu current. As in GLUT, an unknown one is ignored."""
    state.menu = state.menus.get(menu, state.menu)


def glutGetMenu() -> int:
    """Return the current menu, or 0."""
    return state.menu.id if state.menu else 0


def glutAttachMenu(button: int) -> None:
    """Attach the current menu to a mouse button of the current window."""
    if state.window and state.menu:
        state.window.menus[button] = state.menu.id


def glutDetachMenu(button: int) -> None:
    """Free a mouse button of the current window."""
    if state.window:
        state.window.menus.pop(button, None)


def glutAddMenuEntry(label: str | bytes, value: int) -> None:
    """Add an entry to the current menu."""
    _add(MenuItem(label, value))


def glutAddSubMenu(label: str | bytes, subMenu: int) -> None:
    """Add a submenu to the current menu."""
    if subMenu in state.menus:
        _add(MenuItem(label, subMenu, is_submenu=True))


def glutChangeToMenuEntry(item: int, label: str | bytes, value: int) -> None:
    """Replace an item of the current menu by an entry."""
    _change(item, MenuItem(label, value))


def glutChangeToSubMenu(item: int, label: str | bytes, subMenu: int) -> None:
    """Replace an item of the current menu by a submenu."""
    if subMenu in state.menus:
        _change(item, MenuItem(label, subMenu, is_submenu=True))


def glutRemoveMenuItem(item: int) -> None:
    """Remove an item of the current menu."""
    if state.menu and 1 <= item <= len(state.menu.items):
        del state.menu.items[item - 1]


def glutMenuDestroyFunc(function: Callback | None) -> None:
    """Set what is called when the current menu is destroyed."""
    if state.menu:
        state.menu.on_destroy = function


def glutSetMenuData(data: Any) -> None:
    """Keep any object with the current menu."""
    if state.menu:
        state.menu.data = data


def glutGetMenuData() -> Any:
    """Return what glutSetMenuData kept."""
    return state.menu.data if state.menu else None


def entries_of(menu: int, above: tuple[int, ...] = ()) -> Iterator[tuple[str, Menu, int]]:
    """Each entry of a menu and its submenus: the labels that lead to it joined by slashes, its menu and its value."""
    if menu not in state.menus or menu in above:
        return
    for label, value, is_submenu in state.menus[menu].items:
        text = (label if isinstance(label, str) else label.decode(errors="replace")).strip()
        if is_submenu:
            yield from ((f"{text}/{path}", owner, at) for path, owner, at in entries_of(value, (*above, menu)))
        else:
            yield text, state.menus[menu], value


def _add(item: MenuItem) -> None:
    if state.menu:
        state.menu.items.append(item)


def _change(number: int, item: MenuItem) -> None:
    if state.menu and 1 <= number <= len(state.menu.items):
        state.menu.items[number - 1] = item
