//! The `completions` and `man` commands. Both print what the flags' definitions say.

use std::io;

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use super::Exit;
use super::arguments::Arguments;
use super::output::print_raw;
use crate::base::Result;

const NAME: &str = "menusmith";

pub fn completions(shell: Shell) -> Result<Exit> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), NAME, &mut script);
    print_raw(&String::from_utf8_lossy(&script))?;
    Ok(Exit::Done)
}

/// One page, with a section for each command.
pub fn manual_page() -> Result<Exit> {
    let mut root = Arguments::command().disable_help_subcommand(true);
    root.build();

    let mut page = rendered(root.clone(), |man, text| {
        man.render_title(text)?;
        man.render_name_section(text)?;
        man.render_synopsis_section(text)?;
        man.render_options_section(text)?;
        man.render_extra_section(text)
    });
    for command in root.get_subcommands() {
        let section = rendered(command.clone(), |man, text| {
            man.render_description_section(text)?;
            man.render_synopsis_section(text)?;
            man.render_options_section(text)?;
            man.render_extra_section(text)
        });
        page += &format!(".SH \"{NAME} {}\"\n", command.get_name());
        page += &section
            .replace(".SH DESCRIPTION\n", "")
            .replace(".SH ", ".SS ");
    }

    // That heading is `clap_mangen`'s for the text after the flags.
    print_raw(&page.replace(" EXTRA\n", " NOTES\n"))?;
    Ok(Exit::Done)
}

fn rendered(command: clap::Command, render: fn(&Man, &mut Vec<u8>) -> io::Result<()>) -> String {
    let mut text = Vec::new();
    render(&Man::new(command), &mut text).expect("writing to memory does not fail");
    String::from_utf8_lossy(&text).into_owned()
}
