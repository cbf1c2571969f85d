//! Menus from files: a certificate's, or one that is written out.

use std::path::Path;

use super::certificate::MAX_CERTIFICATE_BYTES;
use super::recognise::is_certificate;
use super::{MAX_GAME_BYTES, Reader, holds_game, input, json, text};
use crate::base::{Diagnostic, Error, Setting};
use crate::check::Certificate;
use crate::game::Game;
use crate::learn::OfferedMenu;

impl Reader {
    /// Reads a menu for this game from a certificate, which it checks, or from a file of
    /// half-spaces or vertices. `docs/formats.md` describes those. The path `-` is standard input.
    ///
    /// # Errors
    /// If the file cannot be read or is no such menu, the certificate is rejected, or the monitor
    /// stops the call.
    pub fn menu(
        &self,
        path: &Path,
        game: &Game,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<OfferedMenu, Diagnostic> {
        let name = input::name(path);
        let bytes = input::load(path, MAX_CERTIFICATE_BYTES, &self.monitor)?;
        let menu =
            text::decode(&name, &bytes, warnings).and_then(|text| self.menu_from_json(&text, game));
        menu.map_err(|error| error.at(&name))
    }

    /// As [`Self::menu`], from the text of such a file.
    ///
    /// # Errors
    /// If it is no such menu, the certificate is rejected, or the monitor stops the call.
    pub fn menu_from_json(&self, text: &str, game: &Game) -> Result<OfferedMenu, Diagnostic> {
        let text = text.trim_start_matches('\u{feff}');
        if is_certificate(text) {
            let certificate = Certificate::from_json(text).map_err(Error::from)?;
            return Ok(if self.largest_menu {
                OfferedMenu::largest(&certificate, &self.monitor)?
            } else {
                OfferedMenu::played(&certificate, &self.monitor)?
            });
        }

        if text.len() as u64 > MAX_GAME_BYTES {
            return Err(Diagnostic::input(format!(
                "this is no certificate, and a menu may take at most {} MiB",
                MAX_GAME_BYTES >> 20
            )));
        }
        let menu = json::menu::read(text, game, &self.monitor).map_err(|error| {
            if holds_game(text.as_bytes(), &self.monitor) {
                return Diagnostic::input(
                    "this is a game or a matrix, not a menu or a certificate",
                );
            }
            error
        })?;
        if self.largest_menu {
            return Err(Diagnostic::input("this is no certificate, so ")
                + Setting::Largest
                + " does not apply to it");
        }
        Ok(menu)
    }
}
