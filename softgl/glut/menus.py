"""Pop-up menus. They are kept as GLUT keeps them, though no click ever opens one. Items count from 1."""

from typing import Any

from softgl.glut.state import Callback, Menu, state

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
    if state.menu:
        state.menu.items.append((label, value))


def glutAddSubMenu(label: str | bytes, subMenu: int) -> None:
    """Add a submenu to the current menu."""
    if subMenu in state.menus:
        glutAddMenuEntry(label, subMenu)


def glutChangeToMenuEntry(item: int, label: str | bytes, value: int) -> None:
    """Replace an item of the current menu by an entry."""
    if state.menu and 1 <= item <= len(state.menu.items):
        state.menu.items[item - 1] = label, value


def glutChangeToSubMenu(item: int, label: str | bytes, subMenu: int) -> None:
    """Replace an item of the current menu by a submenu."""
    if subMenu in state.menus:
        glutChangeToMenuEntry(item, label, subMenu)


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
