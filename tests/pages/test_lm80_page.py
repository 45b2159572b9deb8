from dst import assets
from tests.ui.visit import Visit

MEANS = b"Hours;Flux (%)\n0;100\n1000;99,1\n2000;98,7\n3000;98,2\n4000;97,9\n5000;97,3\n6000;96,8\n"


def test_a_pdf_report_is_read_and_outlives_a_bad_upload_and_a_change_of_page():
    app = Visit("lm80")
    assert "Read 2 test conditions of 20 units each, with lumen maintenance up to 6,000 h." in app.answer
    app.upload("*lab*.pdf", (assets.EXAMPLE_DATA / "simulated_lm80_report.pdf").read_bytes())
    assert "Read 6 test conditions of 20 units each, with lumen maintenance and color up to 10,000 h." in app.answer
    app.expand("How it was read")
    assert "*lab*.pdf, page 3: forward voltage." in app.main
    app.upload("bad.csv", b"hours,flux\n0,1\n1000,O.98\n2000,0.97\n")
    assert 'bad.csv, line 3: "O.98" is not a number.' in app.main
    app.click("Go back to")
    app.go("design")
    app.go("lm80")
    assert "Read 6 test conditions" in app.answer


def test_a_pasted_table_is_completed_by_hand():
    app = Visit("lm80")
    app.expand("Paste a table")
    app.fill("Copy the table", MEANS.decode())
    app.click("Read the table")
    assert "does not state the case temperature" in app.main
    app.expand("Correct it")
    app.fill("Condition 1: case (°C)", 850)
    app.click("Apply")
    assert "The case temperature must be a number from -60 to 250 °C, not 850." in app.main
    app.fill("Condition 1: case (°C)", 85)
    app.fill("Condition 1: units", 25)
    app.click("Apply")
    assert "Read 1 test condition of 25 units" in app.answer
    assert "85 °C" in app.rows[1]
    assert "does not state the case temperature" not in app.main


def test_a_second_file_adds_color_and_the_template_downloads():
    app = Visit("lm80")
    assert b"case_c,current_ma,unit,hours,flux" in app.download("Download a template")
    app.upload("flux.csv", MEANS)
    app.tick("Add the next file to the data in use")
    app.upload("color.csv", b"hours,delta_uv\n0,0\n3000,0.0011\n6000,0.0019\n")
    assert "Read 1 test condition, with lumen maintenance and color" in app.answer
    app.choose("Or pick an example", "van Driel")
    assert "Read 1 test condition of 24 units, with lumen maintenance up to 9,000 h." in app.answer


def test_a_file_in_an_unknown_language_is_rescued_by_setting_roles_which_the_project_keeps():
    rows = [f"{c};{u};{k};{100 - c * k / 100:.2f}" for c in (55, 85) for u in range(1, 11) for k in range(7)]
    app = Visit("lm80")
    app.upload("prófun.csv", "\n".join(["Hiti;Sýni;Tími;Ljós", *rows]).encode())
    assert "No header was recognized as a time" in app.main
    for column, role in (("Tími", "time on test"), ("Ljós", "flux"), ("Sýni", "unit number"), ("Hiti", "case temp")):
        app.choose(f"Role of {column}", role)
    assert "Are the times in hours?" in app.main
    app.choose("Unit of Tími", "kh")
    assert "Read 2 test conditions of 10 units each, with lumen maintenance up to 6,000 h." in app.answer
    app.reload()
    app.go("tm21")
    assert "At 70 °C, L70(6k) > 33,000 h" in app.answer
