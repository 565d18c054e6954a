//! Set sizes on the fixed instances, on large networks, and on networks of other shapes.

use anyhow::Result;
use plexcut::{Effort, MaxCluster, Method, Model, Network, Node, View};
use plexcut_benches::{real::one_layer, repository, table::Table};
use plexcut_mutual::testing::lattice;

use crate::{
    Selection,
    runs::{EffortTable, Runs, folder},
};

/// The side of the lattices in the table of shapes, and the sides at which fast effort meets its rivals.
const SIDE: Node = 50;
const RIVAL_SIDES: [Node; 3] = [100, 316, 1000];

/// A network is made only if its row is chosen.
type Maker<'a> = Box<dyn Fn() -> Result<Network> + 'a>;

fn generated<'a>(model: Model) -> Maker<'a> {
    Box::new(move || Ok(Network::generate(&model, 1)?))
}

fn instance(name: &str, view: View) -> Maker<'_> {
    let path = repository().join(format!("datasets/instances/{name}.edges.gz"));
    Box::new(move || Ok(Network::read(&[&path], &Default::default())?.view(&view)?))
}

pub(crate) fn large(selection: &Selection) -> Result<()> {
    use Effort::{Default, Strong};
    let whole = |name| instance(name, View::Multiplex);
    let roads = || -> Maker { Box::new(|| one_layer("dimacs9-NY")) };
    let scale_free = |nodes| generated(Model::scale_free(nodes, 5.0, 2.5, false));
    let (root, share) = (MaxCluster::default(), MaxCluster::Share);
    let rows = [
        ("er-1000-k5", whole("er-1000-k5"), root, Strong),
        ("er-10000-k5", whole("er-10000-k5"), root, Strong),
        ("relabel-10000-k5-a0.1", whole("relabel-10000-k5-a0.1"), root, Default),
        ("er-100000-k5", whole("er-100000-k5"), root, Strong),
        ("its layer 1", instance("er-100000-k5", View::Layer("1".into())), root, Default),
        ("its aggregate", instance("er-100000-k5", View::Aggregate), root, Default),
        ("ER(10⁵, 3)", generated(Model::er(100_000, 3.0)), root, Default),
        ("SF(10⁵)", scale_free(100_000), root, Strong),
        (
            "relabelled, 10⁵, alpha 0.05",
            generated(Model::relabel(100_000, 5.0, 0.05)),
            root,
            Default,
        ),
        ("lattice-er-100000", whole("lattice-er-100000"), root, Default),
        ("near-lattices-100000", whole("near-lattices-100000"), root, Default),
        ("dimacs9-NY, cap 10%", roads(), share(0.1), Default),
        ("dimacs9-NY, cap 1%", roads(), share(0.01), Default),
        ("ER(10⁶, 5)", generated(Model::er(1_000_000, 5.0)), root, Default),
        ("SF(10⁶)", scale_free(1_000_000), root, Default),
    ];
    let mut table = EffortTable::open("large.csv", &["hda", "hda_s"], Strong, selection)?;
    for (name, make, cap, most) in rows.into_iter().filter(|(name, ..)| selection.has_row(name)) {
        let network = make()?;
        table.measure(
            name,
            &Runs::score(&network, cap, Method::Hda)?.cells(),
            &network,
            cap,
            most,
        )?;
    }
    Ok(())
}

pub(crate) fn shapes(selection: &Selection) -> Result<()> {
    let header = ["network", "hda_reinserted", "default", "default_s"];
    let mut table = Table::open(folder().join("shapes.csv"), &header)?;
    for (name, make, cap) in shapes_of(SIDE).into_iter().filter(|row| selection.has_row(row.0)) {
        let network = make()?;
        let [size, seconds] = Runs::auto(&network, cap, Effort::Default)?.cells();
        let cells = [Runs::hda_reinserted(&network, cap)?.size.to_string(), size, seconds];
        eprintln!("{name}: {}", cells.join(" "));
        table.put(&[name], &cells)?;
    }
    Ok(())
}

/// Fast effort against the simple methods. A row is chosen by its name, a space and its nodes.
pub(crate) fn rivals(selection: &Selection) -> Result<()> {
    let header = ["network", "nodes", "hda", "hda_s", "emd", "dci", "fast", "fast_s"];
    let mut table = Table::open(folder().join("rivals.csv"), &header)?;
    for side in RIVAL_SIDES {
        let nodes = (side * side).to_string();
        for (name, make, cap) in shapes_of(side) {
            if !selection.has_row(&format!("{name} {nodes} nodes")) {
                continue;
            }
            let network = make()?;
            let mut cells = Runs::score(&network, cap, Method::Hda)?.cells().to_vec();
            for method in [Method::Emd, Method::Dci] {
                let run = || Runs::score(&network, cap, method).map(|runs| runs.size.to_string());
                let size = method.suits(network.layer_count()).then(run).transpose()?;
                cells.push(size.unwrap_or_default());
            }
            cells.extend(Runs::auto(&network, cap, Effort::Fast)?.cells());
            eprintln!("{name} {nodes}: {}", cells.join(" "));
            table.put(&[name, &nodes], &cells)?;
        }
    }
    Ok(())
}

/// Networks of `side` squared nodes.
fn shapes_of(side: Node) -> [(&'static str, Maker<'static>, MaxCluster); 12] {
    let nodes = (side * side) as usize;
    let random_layer = move |mean_degree: f64, seed: u64| -> Result<Vec<[Node; 2]>> {
        Ok(Network::generate(&Model::er(nodes, mean_degree), seed)?.edges(0).collect())
    };
    let grid = move |shear| Vec::from_iter(lattice(side, shear).into_iter().map(<[Node; 2]>::from));
    let stack = move |layers: Vec<Vec<[Node; 2]>>| -> Result<Network> {
        Ok(Network::from_edges(nodes, (1..).map(|id: u32| id.to_string()).zip(layers))?)
    };
    let lattices = || -> Maker { Box::new(move || stack(vec![grid(0), grid(1)])) };
    let lattice_and_random: Maker = Box::new(move || stack(vec![grid(0), random_layer(5.0, 1)?]));
    let random_layers = |count: u64| -> Maker {
        Box::new(move || stack((1..=count).map(|at| random_layer(8.0, at)).collect::<Result<_>>()?))
    };
    let random = |mean_degree| generated(Model::er(nodes, mean_degree));
    let root = MaxCluster::default();
    [
        ("scale-free, k = 5", generated(Model::scale_free(nodes, 5.0, 2.5, false)), root),
        ("scale-free, same hubs", generated(Model::scale_free(nodes, 5.0, 2.5, true)), root),
        ("square and sheared lattices", lattices(), root),
        ("lattice and ER, k = 5", lattice_and_random, root),
        ("relabelled, alpha = 0.01", generated(Model::relabel(nodes, 5.0, 0.01)), root),
        ("ER, k = 3", random(3.0), root),
        ("ER, k = 30", random(30.0), root),
        ("three ER layers, k = 8", random_layers(3), root),
        ("five ER layers, k = 8", random_layers(5), root),
        ("ER, k = 5, cap 1", random(5.0), MaxCluster::Count(1)),
        ("ER, k = 5, cap N/10", random(5.0), MaxCluster::Share(0.1)),
        ("lattices, cap N/10", lattices(), MaxCluster::Share(0.1)),
    ]
}
