"""Table 2: how well Butina, DBSCAN and CLASSIX recover the targets of some actives, by grid search."""

import pandas as pd
from experiment import best, command_line, grid_search, one_thread, panels, run, save, steps

import chemclust

RADII, MIN_PTS = steps(0.2, 0.5, 0.025), steps(10, 100, 5)


def main() -> None:
    parser = command_line(__doc__, actives="a tab-separated table with a column named smiles")
    parser.add_argument("--truth", default="target_chembl_id", help="the column of classes")
    arguments = parser.parse_args()

    actives = pd.read_csv(arguments.actives, sep="\t")
    data = chemclust.fingerprint(actives["smiles"], fp_bits=1024), actives[arguments.truth]

    papers_choice = {
        "Butina": chemclust.Butina(0.35, n_jobs=1),
        "DBSCAN": chemclust.DBSCAN(0.35, min_pts=50, n_jobs=1),
        # The paper's merge scale is 1.5; the other two show how much the result depends on it.
        **{
            f"CLASSIX, scale {scale}": chemclust.Classix(0.4, merge_scale=scale, min_pts=50, n_jobs=1)
            for scale in (1.5, 1.25, "auto")
        },
    }
    table = pd.DataFrame(
        {"method": name, **run(model, *data, repeats=3)} for name, model in papers_choice.items()
    )
    save(arguments.out, "table2_at_the_papers_settings", table, show=True)

    grid = pd.concat(
        grid_search(name, model, *data, radius=RADII, **({} if name == "Butina" else {"min_pts": MIN_PTS}))
        for name, model in papers_choice.items()
    )
    save(arguments.out, "table2_grid", grid)
    save(arguments.out, "table2", best(grid, "method"), show=True)

    figure, ((ax,),) = panels(1, 1)
    for name, rows in best(grid, "method", "radius").groupby("method", sort=False):
        ax.plot(rows.radius, rows.ari, "o-", markersize=3, label=name)
    ax.set(xlabel="radius", ylabel="ARI at the best min_pts")
    figure.legend(loc="outside upper center", ncols=3, fontsize="small")
    save(arguments.out, "table2", figure)


if __name__ == "__main__":
    with one_thread():
        main()
