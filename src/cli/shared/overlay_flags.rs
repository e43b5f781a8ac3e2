//! The flags that choose an overlay, which `render` and `export` share. Each parameter of a field gets a flag here.

use clap::{Arg, ArgMatches, Args, Command, FromArgMatches};

use crate::analysis::fields::{ParameterValue, ParameterValues};
use crate::scene::{ColourMap, Overlay, Range, View};

/// The overlay, its range, its colour map and its parameters.
#[derive(Debug, Args)]
pub struct OverlayFlags {
    /// What a picture or a .glb is coloured by [default: the scene's]
    #[arg(long, ignore_case = true)]
    overlay: Option<Overlay>,
    /// The values at the ends of the colour map [default: all but the outliers]
    #[arg(long, value_name = "MIN,MAX", allow_hyphen_values = true)]
    range: Option<Range>,
    /// The colour map [default: as suits the overlay]
    #[arg(long, alias = "colors", ignore_case = true)]
    colours: Option<ColourMap>,
    #[command(flatten)]
    parameters: ParameterFlags,
}

impl OverlayFlags {
    /// The stored view with what these flags give. A stored range is dropped if they choose another overlay.
    pub fn applied(&self, stored: View) -> View {
        let overlay = self.overlay.unwrap_or(stored.overlay);
        View {
            overlay,
            range: self.range.or(stored.range.filter(|_| overlay == stored.overlay)),
            colours: self.colours.or(stored.colours),
            parameters: stored.parameters.overridden_by(&self.parameters.0),
            ..stored
        }
    }
}

/// One flag for each parameter that any field declares.
#[derive(Debug, Default)]
struct ParameterFlags(ParameterValues);

impl Args for ParameterFlags {
    fn augment_args(command: Command) -> Command {
        command.args(ParameterValues::declared().into_iter().map(|parameter| {
            Arg::new(parameter.id)
                .long(parameter.id)
                .help(parameter.help)
                .value_name(parameter.value_name())
                .allow_hyphen_values(true)
                .value_parser(|text: &str| parameter.parse(text))
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for ParameterFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut flags = Self::default();
        flags.update_from_arg_matches(matches).map(|()| flags)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        for parameter in ParameterValues::declared() {
            if let Some(&value) = matches.get_one::<ParameterValue>(parameter.id) {
                self.0.set(parameter, Some(value));
            }
        }
        Ok(())
    }
}
