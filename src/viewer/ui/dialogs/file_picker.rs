//! The dialog that asks for a file or a folder.

use std::path::{Path, PathBuf};

use bevy_egui::egui;
use egui_file_dialog::{DialogState, FileDialog};

use crate::read::EXAMPLE_PREFIX;
use crate::viewer::ui::curve_editor::CurveFile;
use crate::viewer::ui::saving::ExportKind;

/// What a file is being asked for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FilePurpose {
    /// To open a scene or data files.
    Open,
    /// To compare a scan with the selected part.
    CompareScan,
    /// For the curve editor, with the index of the cross-section that it edits.
    Curve(CurveFile, usize),
    /// To save the scene.
    SaveScene,
    /// To save the present view as a picture.
    SaveFigure,
    /// To export the model.
    Export(ExportKind),
}

/// What the dialog lets the user pick.
enum PickTarget {
    ExistingFile,
    ExistingFiles,
    Folder,
    /// A file to write, with one of these extensions. The first is the default.
    NewFile(&'static [&'static str]),
}

impl FilePurpose {
    fn title_and_target(self) -> (&'static str, PickTarget) {
        match self {
            Self::Open => ("Open a scene, a data file, or several sections", PickTarget::ExistingFiles),
            Self::CompareScan => ("Compare with a scan: points, STL, PLY or OBJ", PickTarget::ExistingFile),
            Self::Curve(CurveFile::Load, _) => ("Load a table of x, y", PickTarget::ExistingFile),
            Self::Curve(CurveFile::SavePoints, _) => ("Save the input points", PickTarget::NewFile(&["csv"])),
            Self::Curve(CurveFile::SaveResult, _) => ("Save the dense curve", PickTarget::NewFile(&["csv", "dxf"])),
            Self::SaveScene => ("Save the scene", PickTarget::NewFile(&["ron"])),
            Self::SaveFigure => ("Save the figure", PickTarget::NewFile(&["png"])),
            Self::Export(kind) => {
                let about = kind.about();
                (
                    about.name,
                    if about.extensions.is_empty() {
                        PickTarget::Folder
                    } else {
                        PickTarget::NewFile(about.extensions)
                    },
                )
            }
        }
    }
}

/// The file dialog, and the folder in which it was last used.
#[derive(Default)]
pub struct FilePicker {
    open: Option<(FileDialog, FilePurpose)>,
    last_folder: Option<PathBuf>,
}

impl FilePicker {
    /// Whether the dialog is on the screen.
    pub fn is_open(&self) -> bool {
        self.open.is_some()
    }

    /// Opens the dialog. `document` is the file that is open, after which a new file is named.
    ///
    /// It starts in the folder where it was last used, or else beside the document, or else in the working folder.
    pub fn ask(&mut self, purpose: FilePurpose, document: Option<&Path>) {
        let document_folder = || Some(document?.canonicalize().ok()?.parent()?.to_owned());
        let folder = self.last_folder.clone().or_else(document_folder).or_else(|| std::env::current_dir().ok());
        let (title, target) = purpose.title_and_target();
        let mut dialog = FileDialog::new()
            .title(title)
            .initial_directory(folder.unwrap_or_default())
            .anchor(egui::Align2::CENTER_CENTER, [0.0, 0.0])
            .default_size([720.0, 420.0]);
        // The search box is black whatever the theme.
        dialog.config_mut().show_search = false;
        match target {
            PickTarget::ExistingFile => dialog.pick_file(),
            PickTarget::ExistingFiles => dialog.pick_multiple(),
            PickTarget::Folder => dialog.pick_directory(),
            PickTarget::NewFile(extensions) => {
                let stem = document.and_then(Path::file_stem).unwrap_or_default().to_string_lossy();
                let name = format!("{}.{}", stem.trim_start_matches(EXAMPLE_PREFIX), extensions[0]);
                for extension in extensions {
                    dialog = dialog.add_save_extension(extension, extension);
                }
                dialog = dialog.default_file_name(&name).default_save_extension(extensions[0]);
                dialog.save_file();
            }
        }
        self.open = Some((dialog, purpose));
    }

    /// Shows the dialog if it is open. Once the user has picked at least one path, returns them with their purpose.
    pub fn show(&mut self, context: &egui::Context) -> Option<(FilePurpose, Vec<PathBuf>)> {
        let (dialog, purpose) = self.open.as_mut()?;
        let purpose = *purpose;
        dialog.update(context);
        let picked = dialog.take_picked_multiple().or_else(|| dialog.take_picked().map(|path| vec![path]));
        if !matches!(dialog.state(), DialogState::Open) {
            self.open = None;
            context.request_repaint();
        }
        let picked = picked?;
        self.last_folder = Some(picked.first()?.parent()?.to_owned());
        Some((purpose, picked))
    }
}
