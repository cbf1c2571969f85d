//! Certificates from files, in whatever encoding they were saved.

use std::path::Path;

use super::{Reader, holds_game, input, text};
use crate::answer::Acceptance;
use crate::base::{Diagnostic, Error};
use crate::check::{Certificate, Rejection};
use crate::game::Game;

pub(super) const MAX_CERTIFICATE_BYTES: u64 = 1 << 30;
const NOT_A_CERTIFICATE: &str =
    "this is a game, not a certificate; `menusmith solve GAME --certificate FILE` makes one";

impl Reader {
    /// Reads a certificate, without checking its proof. A guess at its encoding is added to
    /// `warnings`, under `name`.
    ///
    /// # Errors
    /// A rejection, if the bytes are not the text of a certificate.
    pub fn certificate(
        &self,
        name: &str,
        bytes: &[u8],
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Certificate, Rejection> {
        let read = text::decode(name, bytes, warnings)
            .map_err(|cause| Rejection::new("json", cause.to_string()))
            .and_then(|text| Certificate::from_json(&text));
        read.map_err(|rejection| {
            if holds_game(bytes, &self.monitor) {
                return rejection.with_detail(NOT_A_CERTIFICATE);
            }
            rejection
        })
    }

    /// Reads a certificate's file, and checks it against the game if there is one. The path `-` is
    /// standard input.
    ///
    /// # Errors
    /// If the file cannot be read, the certificate is rejected, or the monitor stops the call.
    pub fn accept(
        &self,
        path: &Path,
        game: Option<&Game>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Acceptance, Diagnostic> {
        let name = input::name(path);
        let bytes = input::load(path, MAX_CERTIFICATE_BYTES, &self.monitor)?;
        let certificate = self.certificate(&name, &bytes, warnings);
        drop(bytes);

        let accepted = certificate
            .map_err(Error::from)
            .and_then(|certificate| Acceptance::of(certificate, game, &self.monitor));
        accepted.map_err(|error| Diagnostic::from(error).at(&name))
    }
}
