//! Expands includes, secrets, merges and variables, from files below one folder only.

use std::collections::HashMap;
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;

use regbook_model::toolkit::{map_files, syntax};

use super::{Kind, Node, yaml};
use crate::limits::{INCLUDES, NESTING, NODES, YAML_BYTES};

/// What `${name}` and `$name` stand for.
pub type Variables = HashMap<Rc<str>, Rc<str>>;

/// Its errors are limits that were passed. A file that cannot be had becomes [`Kind::Missing`].
pub struct Files {
    /// The first file's folder.
    root: PathBuf,
    /// For the names of included files.
    pub globals: Variables,
    parsed: HashMap<PathBuf, Node>,
    includes: usize,
    bytes: usize,
    nodes: usize,
}

fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

impl Files {
    pub fn beside(file: &Path) -> Self {
        let root = folder_of(file).canonicalize().unwrap_or_default();
        Self {
            root,
            globals: Variables::new(),
            parsed: HashMap::new(),
            includes: 0,
            bytes: 0,
            nodes: 0,
        }
    }

    /// The path that `name` stands for in the file of `node`. Links are followed before it is judged.
    fn locate(&self, node: &Node, name: &str) -> Result<PathBuf, String> {
        let outside = || format!("`{name:.80}` is not below the imported file's folder");
        let path: PathBuf =
            folder_of(Path::new(&*node.origin.file)).join(name).components().collect();
        match path.canonicalize() {
            Ok(real) if real.starts_with(&self.root) && !self.root.as_os_str().is_empty() => {
                (real.is_file() || real.is_dir())
                    .then_some(path)
                    .ok_or_else(|| format!("`{name:.80}` is no file"))
            }
            Ok(_) => Err(outside()),
            Err(_)
                if Path::new(name)
                    .components()
                    .any(|part| matches!(part, Component::ParentDir | Component::RootDir)) =>
            {
                Err(format!("{}, or is not there", outside()))
            }
            Err(cause) => Err(format!("cannot read `{name:.80}`: {cause}")),
        }
    }

    fn load(&mut self, from: &Node, path: &Path) -> Result<Node, String> {
        self.includes += 1;
        if self.includes > INCLUDES {
            return Err(format!(
                "it has more than the limit of {INCLUDES} includes, or includes itself"
            ));
        }
        if let Some(known) = self.parsed.get(path) {
            return Ok(known.clone());
        }
        let (name, text) =
            (path.strip_prefix(".").unwrap_or(path).display().to_string(), syntax::read_text(path));
        self.bytes += text.as_ref().map_or(0, String::len);
        if self.bytes > YAML_BYTES {
            return Err(format!(
                "its includes are larger than the limit of {} MiB",
                YAML_BYTES >> 20
            ));
        }
        let tree =
            text.map_err(|cause| cause.to_string()).and_then(|text| yaml::parse(&name, &text));
        let tree = tree.unwrap_or_else(|cause| {
            let why = format!("cannot read {name}: {cause}").into();
            from.with(Kind::Missing { name: name.into(), why })
        });
        Ok(self.parsed.entry(path.to_owned()).or_insert(tree).clone())
    }

    /// The YAML files in a folder and in those within it, as Home Assistant finds them.
    fn files_under(&self, folder: &Path, depth: usize) -> Vec<PathBuf> {
        let is_inside =
            |path: &PathBuf| path.canonicalize().is_ok_and(|real| real.starts_with(&self.root));
        let mut files = map_files(folder).unwrap_or_default();
        files.retain(|file| file.is_file() && is_inside(file) && !file.ends_with("secrets.yaml"));
        let inner = folder
            .read_dir()
            .into_iter()
            .flatten()
            .flatten()
            .filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_dir()));
        let mut inner: Vec<_> = inner.map(|entry| entry.path()).filter(|_| depth < 8).collect();
        inner.sort();
        files.extend(inner.iter().flat_map(|folder| self.files_under(folder, depth + 1)));
        files
    }

    fn include_folder(&mut self, node: &Node, kind: &str, folder: &Path) -> Result<Node, String> {
        let mut named = Vec::new();
        for file in self.files_under(folder, 0) {
            named.push((
                Rc::<str>::from(file.file_stem().unwrap_or_default().to_string_lossy()),
                self.load(node, &file)?,
            ));
        }
        let trees = named.iter().map(|(_, tree)| tree);
        Ok(node.with(match kind {
            "list" => Kind::List(trees.cloned().collect()),
            "merge_list" => Kind::List(trees.flat_map(Node::items).cloned().collect()),
            "merge_named" => Kind::Mapping(trees.flat_map(Node::entries).cloned().collect()),
            _ => Kind::Mapping(named.into()),
        }))
    }

    /// Only a number is taken from the secrets, so that no password can reach the map.
    fn secret(&mut self, node: &Node) -> Result<Node, String> {
        let name = node.text().unwrap_or_default();
        let file = self.root.join("secrets.yaml");
        let is_own =
            file.is_file() && file.canonicalize().is_ok_and(|real| real.starts_with(&self.root));
        if is_own && !self.parsed.contains_key(&file) {
            self.load(node, &file)?;
        }
        let value = self
            .parsed
            .get(&file)
            .map(|secrets| secrets.word(name))
            .filter(|text| super::integer(text).is_some_and(|number| number <= 0xFFFF));
        Ok(node.with(value.map_or_else(
            || {
                let why = format!("the secret `{name:.40}` is no number in secrets.yaml").into();
                Kind::Missing { name: name.into(), why }
            },
            |text| Kind::Text(text.into()),
        )))
    }

    fn substitute(&mut self, text: &Rc<str>, variables: &Variables) -> Result<Rc<str>, String> {
        if variables.is_empty() || !text.contains('$') {
            return Ok(text.clone());
        }
        let (mut whole, mut end) = (String::new(), 0);
        for parts in pattern!(r"\$(?:\{\s*(\w+)\s*\}|(\w+))").captures_iter(text) {
            let value = parts.get(1).or(parts.get(2)).and_then(|name| variables.get(name.as_str()));
            let Some((value, found)) = value.zip(parts.get(0)) else { continue };
            self.weigh(value.len() / 16)?;
            whole.extend([&text[end..found.start()], value]);
            end = found.end();
        }
        Ok((whole + &text[end..]).into())
    }

    fn weigh(&mut self, nodes: usize) -> Result<(), String> {
        self.nodes += nodes;
        match self.nodes > NODES {
            true => Err(format!(
                "with aliases expanded, it has more than the limit of {NODES} keys and values"
            )),
            false => Ok(()),
        }
    }

    /// The tree with nothing left to look up, and `variables` put in.
    pub fn expand(&mut self, node: &Node, variables: &Variables) -> Result<Node, String> {
        self.expand_at(node, variables, &|_, _| true, 0)
    }

    /// As [`Self::expand`], with only the keys that `wanted` picks, given their depth.
    pub fn expand_some(
        &mut self,
        node: &Node,
        wanted: &dyn Fn(&str, usize) -> bool,
    ) -> Result<Node, String> {
        self.expand_at(node, &Variables::new(), wanted, 0)
    }

    fn expand_at(
        &mut self,
        node: &Node,
        variables: &Variables,
        wanted: &dyn Fn(&str, usize) -> bool,
        depth: usize,
    ) -> Result<Node, String> {
        self.weigh(1)?;
        if depth > NESTING {
            return Err(yaml::too_deep());
        }
        if let Some(tag) = node.tag.as_deref().filter(|tag| tag.starts_with("include")) {
            let mut own = variables.clone();
            for (name, value) in node.get("vars").map_or(&[][..], Node::entries) {
                own.insert(
                    name.clone(),
                    self.substitute(&value.text().unwrap_or_default().into(), variables)?,
                );
            }
            let name = self.substitute(&node.text().unwrap_or(node.word("file")).into(), &own)?;
            let name = self.substitute(&name, &self.globals.clone())?;
            let tree = match (self.locate(node, &name), tag.strip_prefix("include_dir_")) {
                (Err(why), _) => return Ok(node.with(Kind::Missing { name, why: why.into() })),
                (Ok(folder), Some(kind)) => self.include_folder(node, kind, &folder)?,
                (Ok(file), None) => self.load(node, &file)?,
            };
            for (name, value) in tree.get("defaults").map_or(&[][..], Node::entries) {
                own.entry(name.clone()).or_insert(value.text().unwrap_or_default().into());
            }
            return self.expand_at(&tree, &own, wanted, depth);
        }
        let kind = match &node.kind {
            _ if node.tag.as_deref() == Some("secret") => return self.secret(node),
            _ if node.tag.as_deref() == Some("env_var") => {
                // What follows the name is a default, which need not be what is in use.
                let name = node.text().and_then(|text| text.split(' ').next()).unwrap_or_default();
                Kind::Missing { name: name.into(), why: "it comes from the environment".into() }
            }
            Kind::Text(text) => Kind::Text(self.substitute(text, variables)?),
            Kind::List(items) => Kind::List(
                items
                    .iter()
                    .map(|item| self.expand_at(item, variables, wanted, depth + 1))
                    .collect::<Result<_, _>>()?,
            ),
            Kind::Mapping(entries) => {
                let (mut merged, mut own) = (Vec::new(), Vec::new());
                for (key, value) in
                    entries.iter().filter(|(key, _)| &**key == "<<" || wanted(key, depth))
                {
                    self.weigh(1)?;
                    if &**key != "<<" {
                        own.push((
                            self.substitute(key, variables)?,
                            self.expand_at(value, variables, wanted, depth + 1)?,
                        ));
                        continue;
                    }
                    // Later keys count, and of several merged mappings the first must.
                    for other in value.items().iter().rev() {
                        let other = self.expand_at(other, variables, wanted, depth)?;
                        merged.extend(
                            matches!(other.kind, Kind::Missing { .. })
                                .then(|| (key.clone(), other.clone())),
                        );
                        merged.extend_from_slice(other.entries());
                    }
                }
                let mut seen = std::collections::HashSet::new();
                let mut all: Vec<_> = merged
                    .into_iter()
                    .chain(own)
                    .rev()
                    .filter(|(key, _)| seen.insert(key.clone()))
                    .collect();
                all.reverse();
                Kind::Mapping(all.into())
            }
            other => other.clone(),
        };
        Ok(Node { kind, ..node.clone() })
    }
}
